#include "pipeline/outputs/format.h"

const bt_output_format bt_cad_formats[] = {{0}};
