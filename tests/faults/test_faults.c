/* Each fault strikes a run into a folder that holds an earlier result. It must end in the new result, or in a clear
 * error with the earlier one intact. The folders old/ and new/ hold the two as undisturbed runs give them. */
#include "formats/store/h5.h"
#include "tests/support/support.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#define CHANGE "run boat.yaml -o out --quiet --threads 1 --set hull.draft=0.6"

static const char BOAT[] =
    "x,y,z\n0,0,0.2\n0,1,0.4\n0,1.1,1\n3,0,0\n3,1.2,0.3\n3,1.4,1\n6,0,0.5\n6,0.1,0.8\n6,0.2,1.2\n";

static void prepare(const char *config)
{
    write_scratch("boat.csv", BOAT);
    write_scratch("boat.yaml",
                  text("offsets: {file: boat.csv}\nhull: {draft: 0.5}\nfit: {tolerance: 0.002}\n%s", config));
    outcome made = shell("b='%s'; $b run boat.yaml -o old && $b " CHANGE " && mv out new && cp -r old out", BT_PROGRAM);
    cr_assert_eq(made.status, 0, "%s", made.err);
}

static const char *const PLAIN = "export: {formats: [stl, step], mesh_tolerance: 0.01}\n";

static int holds(const char *folder)
{
    return shell("diff -r -I '\"seconds\"' -I '\"state\"' %s out", folder).status == 0;
}

static void expect_new_or_old(outcome result, int status, const char *fault)
{
    if (result.status == 0)
        cr_expect(holds("new"), "%s gave a wrong result", fault);
    else
        cr_expect(result.status == status && strstr(result.err, "batten: ") && holds("old"), "%s: exit %d, %s", fault,
                  result.status, result.err);
}

Test(faults, a_kill_at_any_moment_leaves_whole_files)
{
    enum { MOMENTS = 25 };
    prepare(PLAIN);
    double start = omp_get_wtime();
    batten(CHANGE);
    double seconds = omp_get_wtime() - start;
    for (int k = 1; k <= MOMENTS; k++) {
        shell("rm -r out; cp -r old out; timeout -s KILL %.4f '%s' " CHANGE, seconds * k / MOMENTS, BT_PROGRAM);
        outcome whole = shell(
            "for f in $(ls old); do cmp -s old/$f out/$f || diff -q -I seconds -I state new/$f out/$f || exit 1; done");
        cr_expect_eq(whole.status, 0, "%s", whole.out);
        cr_expect(batten(CHANGE).status == 0 && holds("new"));
    }
}

Test(faults, a_limit_on_file_size)
{
    prepare(PLAIN);
    for (int blocks = 1; blocks <= 4096; blocks *= 4)
        expect_new_or_old(shell("ulimit -f %d; '%s' " CHANGE, blocks, BT_PROGRAM), 3,
                          text("a limit of %d blocks", blocks));
    cr_expect(holds("new"));
}

Test(faults, a_full_disk)
{
    prepare(PLAIN);
    if (shell("mkdir disk && unshare -m mount -t tmpfs none disk").status != 0)
        cr_skip_test("cannot mount a small file system");
    write_scratch("full.sh",
                  text("mount -t tmpfs -o size=$(($(du -sk old | cut -f1) + 40))k none disk && cp -r old disk/out\n"
                       "'%s' " CHANGE " -o disk/out; status=$?; rm -r out; cp -r disk/out out; exit $status\n",
                       BT_PROGRAM));
    outcome result = shell("unshare -m sh full.sh");
    expect_contains(result.err, "No space left");
    expect_new_or_old(result, 3, "a full disk");
}

Test(faults, a_read_only_folder)
{
    prepare(PLAIN);
    outcome result =
        shell("chmod a-w out; [ $(id -u) != 0 ] || as='setpriv --bounding-set=-dac_override --inh-caps=-all'\n"
              "$as '%s' " CHANGE "; status=$?; chmod u+w out; exit $status",
              BT_PROGRAM);
    expect_contains(result.err, "Permission denied");
    expect_new_or_old(result, 3, "a read-only folder");
}

Test(faults, two_runs_on_one_folder)
{
    prepare(PLAIN);
    outcome locked = shell("flock out '%s' " CHANGE, BT_PROGRAM);
    expect_contains(locked.err, "another run");
    expect_new_or_old(locked, 3, "a locked folder");
    for (int k = 0; k < 5; k++) {
        shell("b='%s'; $b " CHANGE " & $b run boat.yaml -o out; wait", BT_PROGRAM);
        cr_expect(holds("new") || holds("old"));
    }
}

/* Every place that allocates is tried if BATTEN_ALL_SITES is set, and else an even sample of them. */
Test(faults, a_failed_allocation)
{
    enum { SAMPLE = 40 };
    prepare("export: {mesh_tolerance: 0.02, formats: [stl, step, iges, lines, report]}\nsections: {stations: 3, "
            "waterlines: 2, buttocks: 1}\n"
            "variation: {lpp: 6.5}\nblends: [{edge: chine-1, radius: 0.05}]\nstructure: {bulkheads: [{x: 2}]}\n"
            "stability: {kg: 0.5, heels: [10], displacements: [1]}\n");
    const char *starved = text("rm -r out; cp -r old out; STARVE_SITE=%%d '%s/batten_starved' " CHANGE, BT_BUILD_DIR);
    int sites = (int)strtol(shell(starved, 0).out, NULL, 10);
    cr_assert(sites > 100);
    for (int site = 1; site <= sites; site += getenv("BATTEN_ALL_SITES") ? 1 : sites / SAMPLE)
        expect_new_or_old(shell(starved, site), 3, text("allocation site %d", site));
}

static void write_archive(const char *bytes, size_t size)
{
    FILE *file = fopen(scratch("out/hull.h5"), "wb");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

Test(faults, a_flipped_bit_never_gives_a_wrong_number)
{
    enum { FLIPS = 60 };
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1); /* HDF5 1.10 leaks an object header whose checksum fails */
    prepare(PLAIN);
    size_t size;
    char *bytes = (char *)read_whole(scratch("old/hull.h5"), &size);
    for (size_t k = 0; k < FLIPS; k++) {
        size_t at = k < 4 ? 12 * k : size * k / FLIPS;
        bytes[at] ^= 4;
        write_archive(bytes, size);
        bytes[at] ^= 4;
        int told = batten("info out").status;
        outcome result = batten("run boat.yaml -o out");
        cr_expect(told == 0 || told == 2, "byte %zu: info exits %d", at, told);
        cr_expect(result.status == 0 ? holds("old") : result.status == 2 && strstr(result.err, "--force"),
                  "byte %zu: %s", at, result.err);
    }
}

static void expect_refusal(const char *cause)
{
    shell("rm -rf kept; cp -r out kept");
    outcome result = batten(CHANGE);
    cr_expect_eq(result.status, 2);
    expect_contains(result.err, cause);
    cr_expect_eq(batten("info out").status, 2);
    cr_expect(holds("kept"));
    cr_expect(batten(CHANGE " --force").status == 0 && holds("new"));
}

Test(faults, a_truncated_foreign_or_newer_archive_is_refused_and_kept)
{
    prepare(PLAIN);
    size_t size;
    const char *bytes = read_whole(scratch("old/hull.h5"), &size);
    for (int k = 0; k < 3; k++) {
        write_archive(bytes, k * size / 2 - k);
        expect_refusal("damaged");
    }
    shell("/usr/bin/python3 -c \"import h5py; h5py.File('out/hull.h5', 'w')['mine'] = [1]\"");
    expect_refusal("not a batten hull");
    shell("/usr/bin/python3 -c \"import h5py; h5py.File('out/hull.h5', 'r+').attrs['format_version'] = %d\"",
          BT_FORMAT_VERSION + 1);
    expect_refusal("newer");
}

Test(faults, an_input_is_never_overwritten)
{
    write_scratch("offsets.csv", BOAT);
    outcome result = batten("run offsets.csv -o .");
    cr_expect_eq(result.status, 2);
    expect_contains(result.err, "would be overwritten");
    cr_expect_eq(
        shell("mkdir out && ln offsets.csv out/hydrostatics.csv && '%s' run out/hydrostatics.csv -o out/../out",
              BT_PROGRAM)
            .status,
        2);
    cr_expect_str_eq(read_whole(scratch("offsets.csv"), NULL), BOAT);
}
