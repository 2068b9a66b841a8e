#include "tests/support/generated.h"

#include "tests/support/support.h"

#include <stdlib.h>

bt_status try_config(const char *yaml, bt_run *run)
{
    bt_config *config = bt_alloc(&test_arena, 1, sizeof *config);
    cr_assert(config);
    *run = (bt_run){.config = config, .arena = &test_arena};
    BT_TRY(bt_config_parse(yaml, strlen(yaml), "test.yaml", NULL, &test_arena, config, &test_error));
    BT_TRY(bt_config_resolve(config, &test_arena, &test_error));
    BT_TRY(bt_run_stages(run, BT_STEP_HULL, BT_STEP_VARY, &test_error));
    return bt_run_stage(run, BT_STEP_HYDROSTATICS, &test_error);
}

bt_run run_config(const char *yaml)
{
    bt_run run;
    cr_assert(try_config(yaml, &run) == BT_OK, "%s: %s", yaml, test_error.message);
    return run;
}

const char *refusal_of(const char *yaml)
{
    bt_run run;
    cr_assert_eq(try_config(yaml, &run), BT_BAD_INPUT, "%s", yaml);
    return text("%s", test_error.message);
}

void range_in(const char *message, double *low, double *high)
{
    const char *last = NULL;
    for (const char *at = message; (at = strstr(at, " from ")); at++)
        last = at;
    cr_assert(last, "%s", message);
    char *end;
    *low = strtod(last + strlen(" from "), &end);
    cr_assert(strncmp(end, " to ", strlen(" to ")) == 0, "%s", message);
    *high = strtod(end + strlen(" to "), NULL);
}

const bt_form *form_of(const bt_run *run)
{
    return run->stages[BT_STEP_FORM].result;
}

double lcb_percent_of(const bt_run *run)
{
    return 100 * run->hydrostatics->design.lcb / run->particulars->lpp - 50;
}
