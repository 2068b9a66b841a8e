#include "pipeline/outputs/format.h"

const bt_output_format bt_drawing_formats[] = {{0}};
