//go:build !purego

#include "textflag.h"

#define TAIL      AX
#define HEAD      BX
#define COST      CX
#define SIGN      DX
#define POTENTIAL SI
#define FOUND     DI  // where the next hit goes
#define ARC       R8  // the first arc of this step
#define ARCS      R9
#define SETBITS   R12
#define GAIN      R13
#define THRESHOLD Y12
#define NUMBER    Y13 // base+ARC in every lane
#define EIGHT     Y14

// GATHER2 loads the potentials of nodes[ARC+k] and the node after it. Scalar
// loads are used because VGATHERDPD is microcoded on AMD processors.
#define GATHER2(nodes, k, x) \
	MOVQ    (4*(k))(nodes)(ARC*4), R10; \
	MOVL    R10, R11;                   \
	SHRQ    $32, R10;                   \
	VMOVSD  (POTENTIAL)(R11*8), x;      \
	VMOVHPD (POTENTIAL)(R10*8), x, x

// ENDS leaves cost - potential[tail] in Y0 and potential[head] in Y1, for the
// four arcs from ARC+k.
#define ENDS(k) \
	GATHER2(TAIL, k, X0);                 \
	GATHER2(TAIL, k+2, X2);               \
	GATHER2(HEAD, k, X1);                 \
	GATHER2(HEAD, k+2, X3);               \
	VINSERTF128 $1, X2, Y0, Y0;           \
	VINSERTF128 $1, X3, Y1, Y1;           \
	VMOVUPD     (8*(k))(COST)(ARC*8), Y2; \
	VSUBPD      Y0, Y2, Y0

// COMPARE sets the lanes of y where sign * (Y0 + Y1) < threshold.
#define COMPARE(k, y) \
	VADDPD    Y1, Y0, Y0;           \
	VPMOVSXBD (k)(SIGN)(ARC*1), X1; \
	VCVTDQ2PD X1, Y1;               \
	VMULPD    Y1, Y0, Y0;           \
	VCMPPD    $0x11, THRESHOLD, Y0, y

// APPEND stores the numbers of the arcs marked in Y4 and Y5, packed together,
// and moves on to the next step.
#define APPEND \
	VMOVMSKPD Y4, R10;              \
	VMOVMSKPD Y5, R11;              \
	SHLL      $4, R11;              \
	ORL       R11, R10;             \
	VPMOVZXBD (SETBITS)(R10*8), Y0; \
	VPADDD    NUMBER, Y0, Y0;       \
	VMOVDQU   Y0, (FOUND);          \
	POPCNTL   R10, R10;             \
	LEAQ      (FOUND)(R10*4), FOUND; \
	VPADDD    EIGHT, NUMBER, NUMBER; \
	ADDQ      $8, ARC

// START sets up the loop, given base in R10.
#define START \
	VMOVD        R10, X0;               \
	VPBROADCASTD X0, NUMBER;            \
	MOVL         $8, R10;               \
	VMOVD        R10, X0;               \
	VPBROADCASTD X0, EIGHT;             \
	LEAQ         ·setBits(SB), SETBITS; \
	XORL         ARC, ARC

// func pricePureAVX2(n int, tail, head *int32, cost *float64, sign *int8, potential *float64, threshold float64, found *int32, base int32) int
TEXT ·pricePureAVX2(SB), NOSPLIT, $0-80
	MOVQ         n+0(FP), ARCS
	MOVQ         tail+8(FP), TAIL
	MOVQ         head+16(FP), HEAD
	MOVQ         cost+24(FP), COST
	MOVQ         sign+32(FP), SIGN
	MOVQ         potential+40(FP), POTENTIAL
	VBROADCASTSD threshold+48(FP), THRESHOLD
	MOVQ         found+56(FP), FOUND
	MOVL         base+64(FP), R10
	START
	PCALIGN      $32

step:
	ENDS(0)
	COMPARE(0, Y4)
	ENDS(4)
	COMPARE(4, Y5)
	APPEND
	CMPQ ARC, ARCS
	JLT  step

	SUBQ found+56(FP), FOUND
	SHRQ $2, FOUND
	MOVQ FOUND, ret+72(FP)
	VZEROUPPER
	RET

// func priceGainAVX2(n int, tail, head *int32, cost, gain *float64, sign *int8, potential *float64, threshold float64, found *int32, base int32) int
TEXT ·priceGainAVX2(SB), NOSPLIT, $0-88
	MOVQ         n+0(FP), ARCS
	MOVQ         tail+8(FP), TAIL
	MOVQ         head+16(FP), HEAD
	MOVQ         cost+24(FP), COST
	MOVQ         gain+32(FP), GAIN
	MOVQ         sign+40(FP), SIGN
	MOVQ         potential+48(FP), POTENTIAL
	VBROADCASTSD threshold+56(FP), THRESHOLD
	MOVQ         found+64(FP), FOUND
	MOVL         base+72(FP), R10
	START
	PCALIGN      $32

step:
	ENDS(0)
	VMULPD (GAIN)(ARC*8), Y1, Y1
	COMPARE(0, Y4)
	ENDS(4)
	VMULPD 32(GAIN)(ARC*8), Y1, Y1
	COMPARE(4, Y5)
	APPEND
	CMPQ   ARC, ARCS
	JLT    step

	SUBQ found+64(FP), FOUND
	SHRQ $2, FOUND
	MOVQ FOUND, ret+80(FP)
	VZEROUPPER
	RET
