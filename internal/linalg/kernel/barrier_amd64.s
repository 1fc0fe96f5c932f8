//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Every kernel takes four variables a step, at the byte offset AX, from the batch in SI.
// Y0 to Y3 hold their distances and prices, and Y15 holds ones.

#define AT(base, field) field(base)(AX*1)

#define BEGIN \
	MOVQ         Batch_Len(SI), R10;      \
	SHLQ         $3, R10;                 \
	MOVQ         $0x3ff0000000000000, AX; \
	VMOVQ        AX, X15;                 \
	VBROADCASTSD X15, Y15;                \
	XORQ         AX, AX

#define NEXT \
	ADDQ $32, AX; \
	CMPQ AX, R10; \
	JLT  step

#define LOAD \
	VMOVUPD AT(SI, Batch_Below), Y0;      \
	VMOVUPD AT(SI, Batch_Above), Y1;      \
	VMOVUPD AT(SI, Batch_LowerPrice), Y2; \
	VMOVUPD AT(SI, Batch_UpperPrice), Y3

// RATES turns the move in Y8 and the aims at R9 into below in Y4, above negated in Y5,
// lower in Y6 and upper in Y7.
#define RATES \
	VMULPD  Y1, Y0, Y5;                     \
	VDIVPD  Y5, Y8, Y5;                     \
	VMULPD  Y1, Y5, Y4;                     \
	VMULPD  Y0, Y5, Y5;                     \
	VMOVUPD AT(R9, Direction_LowerAim), Y6; \
	VMOVUPD AT(R9, Direction_UpperAim), Y7; \
	VSUBPD  Y15, Y6, Y6;                    \
	VSUBPD  Y15, Y7, Y7;                    \
	VSUBPD  Y4, Y6, Y6;                     \
	VADDPD  Y5, Y7, Y7

// AIM stores Y6 and Y7 as the aims of the direction in DX, and their pull at BX.
#define AIM \
	VMOVUPD Y6, AT(DX, Direction_LowerAim); \
	VMOVUPD Y7, AT(DX, Direction_UpperAim); \
	VMULPD  Y2, Y6, Y6;                     \
	VMULPD  Y3, Y7, Y7;                     \
	VSUBPD  Y6, Y7, Y7;                     \
	VMULPD  AT(SI, Batch_Freedom), Y7, Y7;  \
	VMOVUPD Y7, AT(BX, 0)

// func advanceAVX2(b *Batch, d *Direction, s *Stride)
TEXT ·advanceAVX2(SB), NOSPLIT, $0-24
	MOVQ         b+0(FP), SI
	MOVQ         d+8(FP), DI
	MOVQ         DI, R9
	MOVQ         s+16(FP), CX
	VBROADCASTSD Stride_Primal(CX), Y13
	VBROADCASTSD Stride_Dual(CX), Y14
	VBROADCASTSD Stride_Cut(CX), Y10
	VXORPD       Y9, Y9, Y9
	VSUBPD       Y10, Y9, Y11 // the cut negated
	BEGIN

step:
	LOAD
	VMOVUPD AT(DI, Direction_Move), Y8
	RATES
	VMULPD  Y13, Y8, Y8
	VMULPD  Y11, Y0, Y4
	VMULPD  Y10, Y1, Y5
	VMAXPD  Y4, Y8, Y8
	VMINPD  Y5, Y8, Y8
	VADDPD  Y8, Y0, Y0
	VSUBPD  Y8, Y1, Y1
	VMULPD  Y14, Y6, Y6
	VMULPD  Y14, Y7, Y7
	VMAXPD  Y11, Y6, Y6
	VMAXPD  Y11, Y7, Y7
	VADDPD  Y15, Y6, Y6
	VADDPD  Y15, Y7, Y7
	VMULPD  Y6, Y2, Y2
	VMULPD  Y7, Y3, Y3
	VMOVUPD Y0, AT(SI, Batch_Below)
	VMOVUPD Y1, AT(SI, Batch_Above)
	VMOVUPD Y2, AT(SI, Batch_LowerPrice)
	VMOVUPD Y3, AT(SI, Batch_UpperPrice)
	NEXT
	VZEROUPPER
	RET

// func weighAVX2(b *Batch, damping float64, pull *Vector, sums *[4]float64)
TEXT ·weighAVX2(SB), NOSPLIT, $0-32
	MOVQ         b+0(FP), SI
	VBROADCASTSD damping+8(FP), Y13
	MOVQ         pull+16(FP), BX
	MOVQ         sums+24(FP), DX
	VMOVUPD      (DX), Y14
	BEGIN

step:
	LOAD
	VMULPD  Y1, Y0, Y4 // span
	VMULPD  Y1, Y2, Y5
	VMULPD  Y0, Y3, Y6
	VADDPD  Y6, Y5, Y5 // stiffness
	VMULPD  Y13, Y4, Y6
	VADDPD  Y6, Y5, Y5
	VDIVPD  Y5, Y4, Y4
	VMOVUPD Y4, AT(SI, Batch_Freedom)
	VMULPD  AT(SI, Batch_Reduced), Y4, Y4
	VMOVUPD Y4, AT(BX, 0)
	VMULPD  Y2, Y0, Y0
	VMULPD  Y3, Y1, Y1
	VADDPD  Y1, Y0, Y0
	VADDPD  Y0, Y14, Y14
	NEXT
	VMOVUPD Y14, (DX)
	VZEROUPPER
	RET

// func measureAVX2(b *Batch, aims, d *Direction, change *Vector, r *Reach)
// Y10 and Y11 hold the greatest shares negated, and Y14 zeros.
TEXT ·measureAVX2(SB), NOSPLIT, $0-40
	MOVQ    b+0(FP), SI
	MOVQ    aims+8(FP), R9
	MOVQ    d+16(FP), DI
	MOVQ    change+24(FP), BX
	MOVQ    r+32(FP), DX
	VXORPD  Y14, Y14, Y14
	VSUBPD  Reach_Primal(DX), Y14, Y10
	VSUBPD  Reach_Dual(DX), Y14, Y11
	VMOVUPD Reach_ByPrimal(DX), Y12
	VMOVUPD Reach_ByBoth(DX), Y13
	BEGIN

step:
	LOAD
	VMULPD  AT(R9, Direction_LowerAim), Y2, Y4
	VMULPD  AT(R9, Direction_UpperAim), Y3, Y5
	VSUBPD  Y5, Y4, Y4 // aimed
	VMOVUPD AT(BX, 0), Y8
	VSUBPD  AT(SI, Batch_Reduced), Y8, Y8
	VADDPD  Y4, Y8, Y8
	VMULPD  AT(SI, Batch_Freedom), Y8, Y8
	VMOVUPD Y8, AT(DI, Direction_Move)
	RATES
	VSUBPD  Y5, Y14, Y5
	VMINPD  Y5, Y4, Y4
	VMINPD  Y4, Y10, Y10
	VMINPD  Y7, Y6, Y4
	VMINPD  Y4, Y11, Y11
	VMULPD  Y8, Y2, Y2 // atLower
	VMULPD  Y8, Y3, Y3 // atUpper
	VSUBPD  Y3, Y2, Y4
	VADDPD  Y4, Y12, Y12
	VMULPD  Y6, Y2, Y2
	VMULPD  Y7, Y3, Y3
	VSUBPD  Y3, Y2, Y4
	VADDPD  Y4, Y13, Y13
	NEXT
	VSUBPD  Y10, Y14, Y10
	VSUBPD  Y11, Y14, Y11
	VMOVUPD Y10, Reach_Primal(DX)
	VMOVUPD Y11, Reach_Dual(DX)
	VMOVUPD Y12, Reach_ByPrimal(DX)
	VMOVUPD Y13, Reach_ByBoth(DX)
	VZEROUPPER
	RET

// func predictAVX2(b *Batch, d *Direction, target, share float64, pull *Vector)
TEXT ·predictAVX2(SB), NOSPLIT, $0-40
	MOVQ         b+0(FP), SI
	MOVQ         d+8(FP), DI
	MOVQ         DI, DX
	LEAQ         ·Aimless(SB), R9
	VBROADCASTSD target+16(FP), Y13
	VBROADCASTSD share+24(FP), Y14
	MOVQ         pull+32(FP), BX
	BEGIN

step:
	LOAD
	VMOVUPD AT(DI, Direction_Move), Y8
	RATES
	VMULPD  Y6, Y4, Y4
	VMULPD  Y7, Y5, Y5
	VMULPD  Y14, Y4, Y4
	VMULPD  Y14, Y5, Y5
	VMULPD  Y2, Y0, Y0 // atLower
	VMULPD  Y3, Y1, Y1 // atUpper
	VMULPD  Y1, Y0, Y8
	VDIVPD  Y8, Y13, Y8
	VMULPD  Y1, Y8, Y6
	VMULPD  Y0, Y8, Y7
	VSUBPD  Y4, Y6, Y6
	VADDPD  Y5, Y7, Y7
	AIM
	NEXT
	VZEROUPPER
	RET

// SHORTFALL turns a factor of a distance and a price's rate into the shortfall of their
// product, which it leaves in price.
#define SHORTFALL(product, factor, price) \
	VMULPD Y11, price, price;     \
	VADDPD Y15, price, price;     \
	VMULPD price, factor, factor; \
	VMULPD product, factor, factor; \
	VMAXPD Y12, factor, price;    \
	VMINPD Y13, price, price;     \
	VSUBPD factor, price, price;  \
	VMAXPD Y14, price, price

// func correctAVX2(b *Batch, from, to *Direction, a *Aim, pull *Vector)
// Y10 to Y13 hold the aim, and Y14 its Most negated.
TEXT ·correctAVX2(SB), NOSPLIT, $0-40
	MOVQ         b+0(FP), SI
	MOVQ         from+8(FP), DI
	MOVQ         DI, R9
	MOVQ         to+16(FP), DX
	MOVQ         a+24(FP), CX
	MOVQ         pull+32(FP), BX
	VBROADCASTSD Aim_Primal(CX), Y10
	VBROADCASTSD Aim_Dual(CX), Y11
	VBROADCASTSD Aim_Least(CX), Y12
	VBROADCASTSD Aim_Most(CX), Y13
	VXORPD       Y14, Y14, Y14
	VSUBPD       Y13, Y14, Y14
	BEGIN

step:
	LOAD
	VMOVUPD AT(DI, Direction_Move), Y8
	RATES
	VMULPD  Y2, Y0, Y0 // atLower
	VMULPD  Y3, Y1, Y1 // atUpper
	VMULPD  Y1, Y0, Y8
	VDIVPD  Y8, Y15, Y8
	VMULPD  Y10, Y4, Y4
	VMULPD  Y10, Y5, Y5
	VADDPD  Y4, Y15, Y4
	VSUBPD  Y5, Y15, Y5
	SHORTFALL(Y0, Y4, Y6)
	SHORTFALL(Y1, Y5, Y7)
	VMULPD  Y8, Y1, Y1
	VMULPD  Y8, Y0, Y0
	VMULPD  Y1, Y6, Y6
	VMULPD  Y0, Y7, Y7
	VADDPD  AT(R9, Direction_LowerAim), Y6, Y6
	VADDPD  AT(R9, Direction_UpperAim), Y7, Y7
	AIM
	NEXT
	VZEROUPPER
	RET

// func addProductsAVX2(n int, base, a, b, out *Vector)
TEXT ·addProductsAVX2(SB), NOSPLIT, $0-40
	MOVQ n+0(FP), R10
	MOVQ base+8(FP), SI
	MOVQ a+16(FP), BX
	MOVQ b+24(FP), DX
	MOVQ out+32(FP), DI
	SHLQ $3, R10
	XORQ AX, AX

step:
	VMOVUPD AT(BX, 0), Y0
	VMULPD  AT(DX, 0), Y0, Y0
	VADDPD  AT(SI, 0), Y0, Y0
	VMOVUPD Y0, AT(DI, 0)
	NEXT
	VZEROUPPER
	RET
