/* The emulator itself, on PTX that is short enough to count by eye. */
#include "emulator/launch.h"
#include "support/check.h"

enum { WORDS = 64 };

typedef struct {
    i32 out[WORDS];
    work_counts counts;
} trial;

/* The body finds its thread's number in %r0, and its word of the output at %rd2. It leaves the result in %r1.
 * The frame around it has FRAME instructions. */
enum { FRAME = 9 };
static mesopin_status run_body(const char *body, unsigned threads, u64 seed, trial *t)
{
    char source[2048];
    format_into(source, sizeof source,
                ".version 8.0\n.target sm_75\n.address_size 64\n"
                ".visible .entry trial(.param .u64 out)\n.maxntid 64, 1, 1\n{\n"
                ".reg .pred %%p<2>;\n.reg .b32 %%r<8>;\n.reg .b64 %%rd<4>;\n.shared .align 4 .b8 words[8192];\n"
                "ld.param.u64 %%rd0, [out];\nmov.u32 %%r0, %%tid.x;\nmul.wide.u32 %%rd1, %%r0, 4;\n"
                "add.s64 %%rd2, %%rd0, %%rd1;\nmov.u32 %%r6, words;\nshl.b32 %%r7, %%r0, 2;\n"
                "add.s32 %%r7, %%r7, %%r6;\n%s\nst.global.u32 [%%rd2], %%r1;\nret;\n}\n",
                body);
    _Alignas(256) unsigned char bytes[sizeof t->out] = {0}, written[sizeof t->out] = {0};
    const device_buffer buffer = {bytes, written, sizeof bytes};
    ptx_module module = {0};
    mesopin_status status = ptx_parse(source, &module);
    if (!status)
        status = launch_run(&(launch_request){module.items, 1, 1, threads, (const unsigned char *)&buffer.bytes,
                                              &buffer, 1, seed},
                            &t->counts);
    memcpy(t->out, bytes, sizeof bytes);
    ptx_free(&module);
    return status;
}

TEST(ptx, lanes_that_part_are_counted_and_meet_again)
{
    trial t = {0};
    CHECK_OK(run_body("setp.lt.u32 %p0, %r0, 8;\n@%p0 bra $FEW;\nmov.u32 %r2, 100;\nbra.uni $MET;\n"
                      "$FEW:\nmov.u32 %r2, %r0;\n$MET:\nshfl.sync.bfly.b32 %r1|%p1, %r2, 8, 31, -1;",
                      32, 0, &t));
    for (int i = 0; i < 32; i++)
        CHECK_EQUAL(t.out[i], (i ^ 8) < 8 ? i ^ 8 : 100);
    CHECK_EQUAL(t.counts.warp_instructions, FRAME + 6);
    CHECK_EQUAL(t.counts.instructions, 32 * (FRAME + 3) + 24 * 2 + 8);
    CHECK_EQUAL(t.counts.global_transactions, 4);
}

TEST(ptx, votes_atomics_and_bank_conflicts)
{
    trial t = {0};
    CHECK_OK(run_body("setp.lt.u32 %p0, %r0, 35;\nvote.sync.ballot.b32 %r1, %p0, -1;", 64, 0, &t));
    CU_ASSERT(t.out[31] == -1 && t.out[63] == 7);
    CHECK_OK(run_body("st.shared.u32 [%r7], %r0;\natom.shared.add.u32 %r1, [%r7], 1;", 32, 0, &t));
    CU_ASSERT(t.out[5] == 5 && t.counts.atomics == 32 && t.counts.bank_conflicts == 0);
    CHECK_OK(run_body("mad.lo.s32 %r1, %r0, 128, %r6;\nst.shared.u32 [%r1], %r0;", 32, 0, &t));
    CHECK_EQUAL(t.counts.bank_conflicts, 31);
}

TEST(ptx, the_seed_shuffles_the_warps)
{
    int first_warp_first = 0;
    for (u64 seed = 1; seed <= 20; seed++) {
        trial t = {0};
        CHECK_OK(
            run_body("st.shared.u32 [%r7], 0;\nbar.sync 0;\natom.shared.add.u32 %r1, [%r6], 1;", 64, seed, &t));
        first_warp_first += t.out[0] < t.out[32];
    }
    CU_ASSERT(first_warp_first > 0 && first_warp_first < 20);
}

TEST(ptx, each_kind_of_fault_is_named)
{
    static const char *const faults[][2] = {
        {"st.shared.u32 [%r7], %r0;\nxor.b32 %r2, %r7, 128;\nld.shared.u32 %r1, [%r2];", "shared memory"},
        {"ld.shared.u32 %r1, [%r7];", "uninitialised shared"},
        {"ld.global.u32 %r1, [%rd2];", "uninitialised global"},
        {"st.global.u32 [%rd2+4], %r0;", "outside every buffer"},
        {"st.shared.u32 [%r7+8000], %r0;", "outside shared memory"},
        {"st.global.u32 [%rd2+2], %r0;", "misaligned"},
        {"setp.lt.u32 %p0, %r0, 32;\n@%p0 bra $PAST;\nbar.sync 0;\n$PAST:", "do not reach"},
        {"setp.lt.u32 %p0, %r0, 5;\n@%p0 bra $PAST;\nvote.sync.ballot.b32 %r1, %p0, -1;\n$PAST:",
         "have arrived"}};
    trial t;
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        CHECK_FAILS(run_body(faults[i][0], 64, 0, &t), MESOPIN_DEVICE_ERROR, faults[i][1]);
    CHECK_FAILS(run_body("lop3.b32 %r1, %r0, %r0, %r0, 1;", 32, 0, &t), MESOPIN_BAD_INPUT, "'lop3.b32'");
}
