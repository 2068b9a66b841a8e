/* Times the GZ curve that a config asks for, from the closed hull on, and prints the seconds and levers as JSON. */
#include "bench/fitted.h"
#include "stages/stability/stability.h"

enum { REPEATS = 10 };

static bt_status curve_of(const bt_run *run, bt_arena *arena, bt_stability *result, bt_error *error)
{
    bt_body body;
    bt_arena_rewind(arena, (bt_mark){0});
    BT_TRY(bt_body_from_hull(run->hull, arena, &body, error));
    return bt_gz_rows(&(bt_ship){&body, run->hull, run->particulars, NULL}, bt_options(run, BT_STEP_STABILITY), arena,
                      result, error);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("Usage: bench_gz CONFIG\n", stderr);
        return 2;
    }
    bt_arena arena = {0}, scratch = {0};
    bt_error error;
    bt_config config;
    bt_run run = fitted(argv[1], &config, &arena);
    bt_stability result = {0};
    double seconds;
    BEST_OF(REPEATS, seconds, must(curve_of(&run, &scratch, &result, &error), &error));
    printf("{\"seconds\": %.6g, \"gz\": [", seconds);
    for (int k = 0; k < result.count; k++)
        printf("%s%.12g", k ? ", " : "", result.curve[k].gz);
    printf("]}\n");
    bt_arena_free(&scratch);
    bt_arena_free(&arena);
    return 0;
}
