/* Uses AMPL's solver library as a peer.
 *
 *   asl_peer binary STUB NEW   writes STUB.nl again as NEW.nl, in the binary form
 *   asl_peer read STUB         prints the result code, values and duals of STUB.sol
 */
#include "nlp.h"

int main(int count, char **words) {
  ASL *asl = ASL_alloc(ASL_read_fg);
  FILE *model = jac0dim(words[2], (fint)strlen(words[2]));
  if (count == 4) {
    fg_wread(model, 0);
    return fg_write(words[3], 0, ASL_write_binary);
  }
  real *values, *duals;
  fg_read(model, 0);
  if (!read_soln(&values, &duals) || !values || !duals) return 1;
  printf("code %d objective %g values", solve_result_num, objval(0, values, 0));
  for (int j = 0; j < n_var; j++) printf(" %g", values[j]);
  printf(" duals");
  for (int i = 0; i < n_con; i++) printf(" %g", duals[i]);
  printf("\n");
  return 0;
}
