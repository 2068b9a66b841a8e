/* The form stage: a hull from form parameters (Kim and Kang 1992), as a grid of offsets for the fit. */
#pragma once

#include "formats/data/notes.h"
#include "stages/form/options.h"

/* fit_order is that of the fit that follows. A cubic one meets Cb and LCB as they are reported here; for any other the
 * grid is made finer. */
bt_status bt_generate_form(const bt_form_options *options, const bt_particulars *given, int fit_order, bt_arena *arena,
                           bt_form *form, bt_notes *warnings, bt_error *error);
