#include "cli/terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

terminal_size size_of_terminal(FILE *stream)
{
    struct winsize size = {0};
    if (!isatty(fileno(stream)))
        return (terminal_size){0, 0};
    return ioctl(fileno(stream), TIOCGWINSZ, &size) || !size.ws_col ? (terminal_size){80, 24}
                                                                    : (terminal_size){size.ws_col, size.ws_row};
}

void print_wrapped(FILE *stream, const char *words, int column, int indent, int width)
{
    for (const char *first = words; *words;) {
        int length = (int)strcspn(words, " ");
        if (words > first && width && column + 1 + length > width)
            column = fprintf(stream, "\n%*s", indent, "") - 1;
        else if (words > first)
            column += fprintf(stream, " ");
        column += fprintf(stream, "%.*s", length, words);
        words += length + (words[length] == ' ');
    }
    fputc('\n', stream);
}

void print_note(const char *words)
{
    int width = size_of_terminal(stderr).columns;
    if (width)
        print_wrapped(stderr, words, fprintf(stderr, "mesopin: "), 2, width);
    else
        fprintf(stderr, "mesopin: %s\n", words);
}
