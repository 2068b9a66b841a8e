#include "pipeline/outputs/form.h"
#include "tests/support/generated.h"
#include "tests/support/support.h"

static bt_run regenerate(bt_run *parent)
{
    bt_buffer config = {0};
    assert_ok(bt_form_config_text(parent, &config, &test_error));
    const char *yaml = text("%s", config.bytes);
    bt_buffer_free(&config);
    return run_config(yaml);
}

static void expect_alike(const bt_run *copy, const bt_run *parent, double share)
{
    const bt_hydrostatic_row *a = &copy->hydrostatics->design, *b = &parent->hydrostatics->design;
    expect_near(a->cb, b->cb, 1e-4);
    expect_near(lcb_percent_of(copy), lcb_percent_of(parent), 0.01);
    expect_share(a->waterplane_area, b->waterplane_area, share);
    expect_share(a->kmt, b->kmt, 2 * share);
    expect_share(a->wetted_area, b->wetted_area, 3 * share);
}

Test(form_inverse, a_generated_hull_gives_back_its_parameters)
{
    bt_run parent = run_config(read_whole(example("container-ship.yaml"), NULL)), copy = regenerate(&parent);
    expect_alike(&copy, &parent, 0.002);
    expect_near(form_of(&copy)->cm, 0.98, 1e-4);
    expect_near(form_of(&copy)->area_curve.entrance.parameters.end_ordinate, 0.08, 1e-3);
    expect_near(form_of(&copy)->waterline.run.parameters.end_ordinate, 0.42, 1e-3);
    expect_near(copy.body->box.low.x, -4, 1e-3);
}

Test(form_inverse, the_wigley_hull_gives_its_parabola)
{
    bt_run parent = run_config(text("hull: {lpp: 60, draft: 3.75}\noffsets: {file: '%s'}", example("wigley.csv")));
    bt_run copy = regenerate(&parent);
    expect_alike(&copy, &parent, 0.01);
    const bt_half_parameters *run = &form_of(&copy)->area_curve.run.parameters;
    expect_near(form_of(&copy)->cm, 2.0 / 3, 1e-3);
    expect_near(run->area - run->shoulder, 2.0 / 3, 3e-3);
}

Test(form_inverse, a_real_ship_is_written_as_a_config_that_runs)
{
    bt_run parent =
        run_config(text("hull: {lpp: 175, draft: 9.5}\noffsets: {file: '%s/points.csv'}", reference_hull("s175")));
    bt_run copy = regenerate(&parent);
    expect_alike(&copy, &parent, 0.01);
}

Test(form_inverse, a_box_gives_the_nearest_ship_and_says_so)
{
    const char *path = write_scratch("box.csv", "x,y,z\n0,0,0\n0,5,0\n0,5,6\n60,0,0\n60,5,0\n60,5,6\n");
    bt_run box = run_config(text("hull: {draft: 4}\noffsets: {file: '%s'}", path));
    bt_buffer config = {0};
    assert_ok(bt_form_config_text(&box, &config, &test_error));
    expect_contains(config.bytes, "The hull has Cb 1 and LCB 0 %");
    expect_near(run_config(config.bytes).hydrostatics->design.cb, 0.85, 1e-4);
    bt_buffer_free(&config);
}
