/* The terminal's size, and words wrapped to it. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include <stdio.h>

/* Both are 0 if the stream is no terminal. */
typedef struct {
    int columns, rows;
} terminal_size;
terminal_size size_of_terminal(FILE *stream);

/* Breaks lines at spaces, and ends the last. The cursor is at `column`. With a width of 0 there is one line. */
void print_wrapped(FILE *stream, const char *words, int column, int indent, int width);

/* To the standard error, after the program's name. */
void print_note(const char *words);

#endif
