#include "pipeline/commands/command.h"

const bt_command bt_command_series = {.name = "series", .purpose = ""};
