/* Text for HTML and SVG. */
#pragma once

#include "formats/data/buffer.h"

/* Safe between tags and in a quoted attribute. Control characters become spaces, and bytes that are not UTF-8 become
 * U+FFFD. NULL writes nothing. */
void bt_html_text(bt_buffer *out, const char *text);

/* A number with at most so many decimals: no trailing zeros, and no "-0". */
void bt_put_rounded(bt_buffer *out, double value, int decimals);

/* The character at *text, which must not be the end; moves past it. Cleaned as by bt_html_text. */
unsigned bt_next_character(const char **text);

/* Appends a character as UTF-8. */
void bt_put_character(bt_buffer *out, unsigned character);
