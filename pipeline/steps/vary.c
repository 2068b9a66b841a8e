#include "pipeline/run.h"

const bt_step bt_step_vary = {.name = "vary"};
