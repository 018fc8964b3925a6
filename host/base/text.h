/* Building text, and numbers to and from text, whatever the locale. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>
#include <stdbool.h>

/* All zero is empty. Once memory runs out `failed` stays set, so one check at the end is enough. */
typedef struct {
    char *items;
    size_t count, capacity;
    bool failed;
} text;

void text_add(text *out, const char *format, ...) PRINTF_LIKE(2);
void text_add_arguments(text *out, const char *format, va_list arguments);
void text_add_bytes(text *out, const void *bytes, size_t count);
void text_add_char(text *out, char c);

/* These add valid UTF-8 on one line, whatever the bytes: as it is, and as a JSON string. */
void text_add_clean(text *out, const char *string);
void text_add_json(text *out, const char *string);

/* The same, with a backslash before all that the markup of figures would act on. */
void text_add_literal(text *out, const char *string);

const char *text_string(const text *built);

/* As snprintf and vsnprintf. */
int format_into(char *out, size_t size, const char *format, ...) PRINTF_LIKE(3);
int format_arguments(char *out, size_t size, const char *format, va_list arguments);

typedef struct {
    char digits[32];
} number_text;

/* With as few digits as read back to the same value. */
number_text number_format(double value);

/* True only if the whole of `string` is one finite decimal number. */
bool number_parse(const char *string, double *value);

#define BLANKS " \t"

/* Cuts the blanks off both ends, in place. */
char *trimmed(char *string);

/* Case is ignored for ASCII letters alone, as a Turkish locale would otherwise change the answer. */
char lower_case(char c);
bool same_word(const char *a, const char *b);
bool has_ending(const char *string, const char *ending);

/* The position of `word` in "a|b|c", or -1. */
int word_index(const char *words, const char *word);

/* The word at a position of "a|b|c". */
typedef struct {
    char letters[64];
} word_text;
word_text word_at(const char *words, int index);

/* Walks a list, which may be NULL. Each item is without the blanks around it, and a separator at the very end
 * adds none. */
typedef struct {
    const char *rest, *separators;
    char item[4096];
} list_walk;
bool list_next(list_walk *walk);
#define FOR_EACH_ITEM(walk, list, separators) for (list_walk walk = {list, separators}; list_next(&(walk));)

/* The length of the valid UTF-8 character at the start of `bytes`, or 0. */
size_t utf8_length(const char *bytes, size_t available);

/* Whether a valid UTF-8 character is a C0 or C1 control code, or DEL. */
bool is_control(const char *character);

/* Messages quote users' text, which may hold a terminal's control codes or be cut inside a character. */
void mask_unprintable(char *message);

#endif
