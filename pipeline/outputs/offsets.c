#include "pipeline/outputs/format.h"

const bt_output_format bt_offsets_formats[] = {{0}};
