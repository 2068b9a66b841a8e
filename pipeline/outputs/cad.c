#include "formats/write/stl.h"
#include "pipeline/outputs/format.h"
#include "pipeline/outputs/options.h"
#include "stages/kernels/mesh.h"

static bt_status write_stl(bt_run *run, bt_folder *folder, bt_error *error)
{
    const bt_export_options *options = bt_options(run, BT_STEP_EXPORT);
    double tolerance = isnan(options->mesh_tolerance) ? run->particulars->lpp / 20000 : options->mesh_tolerance;
    bt_mesh mesh;
    bt_buffer out = {0};
    BT_TRY(bt_mesh_hull(run->hull, tolerance, run->arena, &mesh, error));
    bt_write_stl(&out, &mesh, run->particulars->name ? run->particulars->name : "hull");
    return bt_folder_put(folder, "hull.stl", &out, error);
}

const bt_output_format bt_cad_formats[] = {{"stl", 1, write_stl}, {0}};
