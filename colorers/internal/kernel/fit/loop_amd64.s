//go:build !race && !purego && !counted

#include "go_asm.h"
#include "textflag.h"

// Memory ordering: none is needed. The loop reads and writes single bytes of the
// canvas, under the rules of type cells.

#define painter   DI
#define cursor    SI  // into vertices
#define offsets   R8
#define neighbors R9
#define narrow    R10
#define table     R11 // the painter's maskBit or seen
#define vertex    R12
#define row       R13
#define rowEnd    R14
#define ahead     R15 // the row of a later vertex, as far as it has been fetched
#define mask      DX

// Two ways to note the color of the neighbor at an address. A mask in a register
// is quicker to search, but holds only the colors below 63.
#define MASK(address) MOVL address, AX; MOVBLZX (narrow)(AX*1), AX; ORQ (table)(AX*8), mask
#define MASK_CX(address) MOVL address, AX; MOVBLZX (narrow)(AX*1), AX; ORQ (table)(AX*8), CX
#define SEE(address) MOVL address, AX; MOVBLZX (narrow)(AX*1), AX; MOVB $0xff, (table)(AX*1)

#define FOUR(NOTE, at, base) NOTE(at(base)); NOTE((at+4)(base)); NOTE((at+8)(base)); NOTE((at+12)(base))

// SIXTEEN notes the next 16 neighbors of a row of at least 8. Near the end it
// steps back and notes some twice, which is cheaper than a mispredicted branch.
// It goes to again if there are more, and they are below the limit in CX.
#define SIXTEEN(NOTE, again) \
	LEAQ    -32(rowEnd), BX; \
	CMPQ    row, BX;         \
	CMOVQHI BX, row;         \
	FOUR(NOTE, 0, row);      \
	FOUR(NOTE, 16, row);     \
	ADDQ    $32, row;        \
	CMPQ    row, BX;         \
	CMOVQHI BX, row;         \
	FOUR(NOTE, 0, row);      \
	FOUR(NOTE, 16, row);     \
	ADDQ    $64, ahead;      \
	PREFETCHT0 (ahead);      \
	ADDQ    $32, row;        \
	MOVL    -4(row), AX;     \
	CMPQ    row, rowEnd;     \
	CMOVLCC CX, AX;          \
	CMPL    AX, CX;          \
	JCS     again

// FREE leaves in AX the lowest color from base to base+63 that was not seen, or else keeps AX.
#define FREE(base) \
	VMOVDQU   base(table), Y1;      \
	VMOVDQU   (base+32)(table), Y2; \
	VPMOVMSKB Y1, BX;               \
	VPMOVMSKB Y2, CX;               \
	SHLQ      $32, CX;              \
	ORQ       CX, BX;               \
	NOTQ      BX;                   \
	TZCNTQ    BX, BX;               \
	LEAQ      base(BX), BX;         \
	CMOVQCC   BX, AX

// HEEDED stops the loop if it has seen a heeded mark from base to base+31.
#define HEEDED(base) \
	VMOVDQU base(table), Y1;                   \
	VPTEST  (Painter_heeds+base)(painter), Y1; \
	JNE     sawMark

// FETCH_ROW asks for both ends of the row of the vertex at an address.
#define FETCH_ROW(address) \
	MOVL       address, AX;          \
	MOVQ       (offsets)(AX*8), BX;  \
	MOVQ       8(offsets)(AX*8), AX; \
	PREFETCHT0 (neighbors)(BX*4);    \
	PREFETCHT0 -4(neighbors)(AX*4)

#define FETCH_COLOR(address) MOVL address, AX; PREFETCHT0 (narrow)(AX*1)

// func loopAVX2(p *Painter, vertices []uint32) (position int, why Stop)
TEXT ·loopAVX2(SB), NOSPLIT, $8-48
	MOVQ    p+0(FP), painter
	MOVQ    vertices_base+8(FP), cursor
	MOVQ    vertices_len+16(FP), AX
	LEAQ    -4(cursor)(AX*4), AX
	MOVQ    AX, last-8(SP)
	MOVQ    Painter_offsets(painter), offsets
	MOVQ    Painter_neighbors(painter), neighbors
	MOVQ    (Painter_Canvas+Canvas_Narrow)(painter), narrow
	VPXOR   Y0, Y0, Y0

next:
	MOVQ last-8(SP), CX
	CMPQ cursor, CX
	JHI  done

	TESTQ $(4*const_burst-1), cursor
	JEQ   fetchBurst

fetched:
	// The rest of a later row is fetched a line at a time, while this one is read.
	LEAQ       (4*const_lookahead)(cursor), BX
	CMPQ       BX, CX
	CMOVQHI    CX, BX
	MOVL       (BX), BX
	MOVQ       (offsets)(BX*8), BX
	LEAQ       (neighbors)(BX*4), ahead
	PREFETCHT0 (ahead)

	MOVL (cursor), vertex
	MOVQ (offsets)(vertex*8), row
	MOVQ 8(offsets)(vertex*8), BX
	LEAQ (neighbors)(BX*4), rowEnd
	MOVL $1, mask                  // 0 is not a color
	SUBQ row, BX                   // the degree
	JEQ  pickFromMask
	LEAQ (neighbors)(row*4), row
	MOVL (row), AX
	CMPL AX, Painter_From(painter)
	JCS  outside
	MOVL -4(rowEnd), AX
	CMPL AX, Painter_To(painter)
	JCC  outside

	LEAQ Painter_maskBit(painter), table
	CMPQ BX, $8
	JCS  short
	CMPQ BX, Painter_surveyRows(painter)
	JCC  needsSurvey
	MOVL Painter_Horizon(painter), CX
	CMPL CX, vertex
	CMOVLCS vertex, CX
	CMPQ BX, Painter_maskRows(painter)
	JCC  useTable

maskMore:
	SIXTEEN(MASK, maskMore)

pickFromMask:
	XORQ   $-1, mask
	JPL    sawMark
	TZCNTQ mask, AX
	CMPL   AX, $const_markBit
	JCC    maskFull
	MOVB   AX, (narrow)(vertex*1)
	ADDQ   $4, cursor
	JMP    next

short:
	CMPQ       BX, $4
	JCS        tiny
	XORL       CX, CX
	FOUR(MASK, 0, row)
	FOUR(MASK_CX, -16, rowEnd) // a second register halves the wait for the vertex before
	ORQ        CX, mask
	JMP        pickFromMask

tiny:
	SHRQ $1, BX
	MASK((row))
	MASK((row)(BX*4))
	MASK(-4(rowEnd))
	JMP  pickFromMask

maskFull:
	// From now on, try the mask only on rows that cannot fill it.
	MOVQ $(const_markBit-1), Painter_maskRows(painter)
	MOVQ (offsets)(vertex*8), row
	LEAQ (neighbors)(row*4), row

useTable:
	LEAQ    Painter_seen(painter), table
	VMOVDQU Y0, (table)
	VMOVDQU Y0, 32(table)
	VMOVDQU Y0, 64(table)
	VMOVDQU Y0, 96(table)
	VMOVDQU Y0, 128(table)
	VMOVDQU Y0, 160(table)
	VMOVDQU Y0, 192(table)
	VMOVDQU Y0, 224(table)
	MOVB    $0xff, const_None(table)

seeMore:
	SIXTEEN(SEE, seeMore)

	HEEDED(128)
	HEEDED(160)
	HEEDED(192)
	HEEDED(224)
	MOVL $255, AX
	FREE(192)
	FREE(128)
	FREE(64)
	FREE(0)
	CMPB AX, (Painter_Canvas+Canvas_large)(painter)
	JCC  needsSurvey
	MOVB AX, (narrow)(vertex*1)
	ADDQ $4, cursor
	JMP  next

fetchBurst:
	// Short rows have too few misses to keep the memory busy. If this one is
	// short and reaches far, ask for the colors around the whole burst.
	MOVL (cursor), vertex
	MOVQ (offsets)(vertex*8), row
	MOVQ 8(offsets)(vertex*8), BX
	SUBQ row, BX
	JEQ  fetchRows
	MOVL (neighbors)(row*4), AX
	SUBL vertex, AX
	ADDL $const_far, AX
	CMPL AX, $(2*const_far)
	JCS  fetchRows
	CMPQ BX, $const_shortRow
	JCC  fetchRows
	LEAQ (4*const_burst)(cursor), rowEnd
	CMPQ rowEnd, CX
	JHI  fetchRows
	MOVQ cursor, row

fetchColors:
	MOVL (row), AX
	MOVQ (offsets)(AX*8), BX
	MOVQ 8(offsets)(AX*8), DX
	CMPQ BX, DX
	JEQ  colorsFetched
	FETCH_COLOR((neighbors)(BX*4))
	FETCH_COLOR(-4(neighbors)(DX*4))
	ADDQ DX, BX
	SHRQ $1, BX
	FETCH_COLOR((neighbors)(BX*4))

colorsFetched:
	ADDQ $4, row
	CMPQ row, rowEnd
	JCS  fetchColors

fetchRows:
	// In any order but the natural one, every row misses the cache and the TLB,
	// and so does its offset. Asked for together, the misses overlap.
	LEAQ (4*const_burst)(cursor), row
	LEAQ (4*const_burst)(row), rowEnd
	CMPQ rowEnd, CX
	JLS  checkSpread
	LEAQ 4(CX), rowEnd
	CMPQ row, CX
	JHI  fetched

checkSpread:
	MOVL -4(rowEnd), AX
	SUBL (row), AX
	CMPL AX, $(2*const_burst)
	JCS  fetched              // these rows lie together

fetchNext:
	LEAQ       (4*const_burst)(row), AX
	CMPQ       AX, CX
	CMOVQHI    CX, AX
	MOVL       (AX), AX
	PREFETCHT0 (offsets)(AX*8)
	FETCH_ROW((row))
	ADDQ       $4, row
	CMPQ       row, rowEnd
	JCS        fetchNext
	JMP        fetched

done:
	MOVQ $const_Done, AX
	JMP  stop

outside:
	MOVQ $const_Outside, AX
	JMP  stop

sawMark:
	MOVQ $const_SawMark, AX
	JMP  stop

needsSurvey:
	MOVQ $const_needsSurvey, AX

stop:
	SUBQ vertices_base+8(FP), cursor
	SHRQ $2, cursor
	MOVQ cursor, position+32(FP)
	MOVQ AX, why+40(FP)
	VZEROUPPER
	RET

// func prefetchRows(offsets []int64, neighbors, vertices []uint32)
TEXT ·prefetchRows(SB), NOSPLIT, $0-72
	MOVQ offsets_base+0(FP), offsets
	MOVQ neighbors_base+24(FP), neighbors
	MOVQ vertices_base+48(FP), cursor
	MOVQ vertices_len+56(FP), CX
	JMP  more

fetch:
	FETCH_ROW((cursor))
	ADDQ $4, cursor

more:
	DECQ CX
	JGE  fetch
	RET

// func prefetchLines(entries []uint32)
TEXT ·prefetchLines(SB), NOSPLIT, $0-24
	MOVQ entries_base+0(FP), AX
	MOVQ entries_len+8(FP), CX

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	SUBQ       $16, CX
	JGT        line
	RET
