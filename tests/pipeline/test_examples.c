#include "tests/support/support.h"

#include <glob.h>

/* A config with a series or a converge section is for that command. */
Test(examples, every_config_runs_as_it_is)
{
    glob_t found;
    cr_assert_eq(glob(example("*.yaml"), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *config = text("\n%s", read_whole(found.gl_pathv[i], NULL));
        const char *command = strstr(config, "\nseries:")     ? "series"
                              : strstr(config, "\nconverge:") ? "converge"
                                                              : "run";
        outcome result = batten("%s '%s' -o out%zu --quiet", command, found.gl_pathv[i], i);
        cr_expect(result.status == 0 && !*result.err, "%s: %s", found.gl_pathv[i], result.err);
    }
    globfree(&found);
}

Test(examples, the_config_from_init_runs)
{
    cr_assert_eq(batten("init > ship.yaml").status, 0);
    cr_assert_eq(batten("run ship.yaml --until hydrostatics").status, 0);
    expect_near(summary_number("out/ship", "hydrostatics.cb"), 0.7, 1e-4);
}
