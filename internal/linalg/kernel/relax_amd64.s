//go:build !purego

#include "textflag.h"

#define OCTET  SI
#define LEFT   CX
#define PRICE  DI
#define EXTRA  R8
#define CHANGE R9

// The offsets of an Octet's fields.
#define U     0
#define V     32
#define A     64
#define B     96
#define COST  128
#define FLOW  160
#define LOWER 192
#define UPPER 224

// LOAD puts the price of a lane's row into that lane of out. Broadcasts and
// blends are faster than a gather.
#define LOAD(field, lane, out) \
	MOVL         (field+4*lane)(OCTET), AX; \
	VBROADCASTSS (PRICE)(AX*4), Y7; \
	VBLENDPS     $(1<<lane), Y7, out, out

#define GATHER(field, out) \
	MOVL         field(OCTET), AX; \
	VBROADCASTSS (PRICE)(AX*4), out; \
	LOAD(field, 1, out); \
	LOAD(field, 2, out); \
	LOAD(field, 3, out); \
	LOAD(field, 4, out); \
	LOAD(field, 5, out); \
	LOAD(field, 6, out); \
	LOAD(field, 7, out)

// The frame holds the effects on the rows U and then on the rows V, at the same
// offsets as those rows have in an Octet.
#define TAKE(offset) \
	MOVL   (offset)(OCTET), AX; \
	VMOVSS (PRICE)(AX*4), X4; \
	VSUBSS (offset)(SP), X4, X4; \
	VMOVSS X4, (PRICE)(AX*4)

#define SCATTER(lane) TAKE(U+4*lane); TAKE(V+4*lane)

// func relaxAVX2(octets []Octet, price, extra, change *float32)
TEXT ·relaxAVX2(SB), NOSPLIT, $64-48
	MOVQ octets_base+0(FP), OCTET
	MOVQ octets_len+8(FP), LEFT
	MOVQ price+24(FP), PRICE
	MOVQ extra+32(FP), EXTRA
	MOVQ change+40(FP), CHANGE

next:
	GATHER(U, Y0)
	GATHER(V, Y1)
	VMULPS  A(OCTET), Y0, Y0
	VMULPS  B(OCTET), Y1, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS COST(OCTET), Y1
	VADDPS  (EXTRA), Y1, Y1
	VMOVUPS FLOW(OCTET), Y2
	VSUBPS  Y1, Y2, Y1
	VADDPS  Y0, Y1, Y0
	VMAXPS  LOWER(OCTET), Y0, Y0
	VMINPS  UPPER(OCTET), Y0, Y0
	VMOVUPS Y0, FLOW(OCTET)
	VSUBPS  Y2, Y0, Y0
	VMOVUPS Y0, (CHANGE)
	VMULPS  A(OCTET), Y0, Y1
	VMULPS  B(OCTET), Y0, Y2
	VMOVUPS Y1, U(SP)
	VMOVUPS Y2, V(SP)
	SCATTER(0)
	SCATTER(1)
	SCATTER(2)
	SCATTER(3)
	SCATTER(4)
	SCATTER(5)
	SCATTER(6)
	SCATTER(7)
	ADDQ    $256, OCTET
	ADDQ    $32, EXTRA
	ADDQ    $32, CHANGE
	DECQ    LEFT
	JNZ     next
	VZEROUPPER
	RET

// func extrapolateAVX2(price, last []float32)
TEXT ·extrapolateAVX2(SB), NOSPLIT, $0-48
	MOVQ price_base+0(FP), PRICE
	MOVQ price_len+8(FP), LEFT
	MOVQ last_base+24(FP), SI
	SHRQ $3, LEFT
	JZ   done

next:
	VMOVUPS (PRICE), Y0
	VSUBPS  (SI), Y0, Y1
	VADDPS  Y1, Y0, Y1
	VMOVUPS Y0, (SI)
	VMOVUPS Y1, (PRICE)
	ADDQ    $32, PRICE
	ADDQ    $32, SI
	DECQ    LEFT
	JNZ     next

done:
	VZEROUPPER
	RET

#define STRIP_BYTES 512

// func subtractStripAVX2(multiple float32, x, y *Strip)
TEXT ·subtractStripAVX2(SB), NOSPLIT, $0-24
	VBROADCASTSS multiple+0(FP), Y0
	MOVQ         x+8(FP), SI
	MOVQ         y+16(FP), DI
	XORQ         AX, AX

next:
	VMULPS  (SI)(AX*1), Y0, Y1
	VMOVUPS (DI)(AX*1), Y2
	VSUBPS  Y1, Y2, Y2
	VMOVUPS Y2, (DI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, $STRIP_BYTES
	JNE     next
	VZEROUPPER
	RET

// func dotStripAVX2(x, y *Strip) float32
TEXT ·dotStripAVX2(SB), NOSPLIT, $0-20
	MOVQ   x+0(FP), SI
	MOVQ   y+8(FP), DI
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	XORQ   AX, AX

next:
	VMOVUPS (SI)(AX*1), Y2
	VMOVUPS 32(SI)(AX*1), Y3
	VMULPS  (DI)(AX*1), Y2, Y2
	VMULPS  32(DI)(AX*1), Y3, Y3
	VADDPS  Y2, Y0, Y0
	VADDPS  Y3, Y1, Y1
	ADDQ    $64, AX
	CMPQ    AX, $STRIP_BYTES
	JNE     next

	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, ret+16(FP)
	VZEROUPPER
	RET
