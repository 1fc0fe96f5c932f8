//go:build !purego

#include "textflag.h"

// A tile's four columns are the pairs of registers from Y0 to Y7. Y8 and Y9 hold eight
// rows of one column of a.

#define ACCUMULATE(offset, top, bottom) \
	VBROADCASTSD offset(R11), Y10;    \
	VMULPD       Y8, Y10, Y11;        \
	VMULPD       Y9, Y10, Y12;        \
	VADDPD       Y11, top, top;       \
	VADDPD       Y12, bottom, bottom

#define STORE(top, bottom) \
	VMOVUPD top, (R10);      \
	VMOVUPD bottom, 32(R10); \
	ADDQ    R9, R10

// func multiplyTilesAVX2(a *float64, stride, rows int, b *[4]float64, depth int, out *float64)
TEXT ·multiplyTilesAVX2(SB), NOSPLIT, $0-48
	MOVQ a+0(FP), SI
	MOVQ stride+8(FP), R8
	MOVQ rows+16(FP), CX
	MOVQ b+24(FP), BX
	MOVQ depth+32(FP), DX
	MOVQ out+40(FP), DI
	SHLQ $3, R8
	MOVQ CX, R9
	SHLQ $3, R9

tile:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	MOVQ   SI, R10
	MOVQ   BX, R11
	MOVQ   DX, AX

column:
	VMOVUPD (R10), Y8
	VMOVUPD 32(R10), Y9
	ACCUMULATE(0, Y0, Y1)
	ACCUMULATE(8, Y2, Y3)
	ACCUMULATE(16, Y4, Y5)
	ACCUMULATE(24, Y6, Y7)
	ADDQ    R8, R10
	ADDQ    $32, R11
	DECQ    AX
	JNE     column

	MOVQ DI, R10
	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JGT  tile
	VZEROUPPER
	RET
