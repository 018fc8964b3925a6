#include "cli/progress.h"

#include "base/parallel.h"
#include "base/text.h"
#include "cli/terminal.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REDRAW_SECONDS 0.1
#define FIRST_DRAW_SECONDS 0.3

/* `timeout` and terminals with a wrapper can deliver one Ctrl-C twice, so a repeat must come later
 * than this. */
#define REPEAT_SECONDS 0.3

static _Atomic double interrupted_at;

/* Until the run first reports, nothing would heed a request to stop or be lost by it. */
static atomic_bool is_listening;

static void on_interrupt(int number)
{
    double now = clock_seconds(), first = 0; /* NOLINT(bugprone-signal-handler): clock_gettime is safe here */
    if (!is_listening ||
        (!atomic_compare_exchange_strong(&interrupted_at, &first, now) && now - first > REPEAT_SECONDS)) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void display_start(display *d, bool quiet)
{
    const char *terminal = getenv("TERM");
    *d = (display){.quiet = quiet, .started = clock_seconds()};
    d->on_terminal = isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* A limit on file size then gives an error and a message, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

void display_clear(display *d)
{
    if (d->fit_lines)
        fprintf(stderr, "\033[%dA", d->fit_lines);
    if (d->fit_lines || d->bar_is_drawn)
        fputs("\r\033[J", stderr);
    d->fit_lines = 0;
    d->bar_is_drawn = false;
}

/* A line that wrapped or scrolled away could not be erased, so the fit is cut to the terminal. */
static void show_line(display *d, const char *line)
{
    terminal_size size = size_of_terminal(stderr);
    if (!d->on_terminal) {
        fprintf(stderr, "mesopin: %s\n", line);
    } else if (d->fit_lines < size.rows - 2) {
        fprintf(stderr, "%.*s\n", size.columns - 1, line);
        d->fit_lines++;
    }
}

/* The smooth curve's size against log r_c as dots, and the points as circles. */
static void show_curve(display *d, const mesopin_table *fits, size_t fit)
{
    enum { HEIGHT = 7, WIDTH = 60 };
    const mesopin_table *parts[] = {mesopin_table_part(fits, "curve"), mesopin_table_part(fits, "points")};
    const char *const columns[] = {"smooth", "f_tilde"};
    size_t each[2];
    for (int k = 0; k < 2; k++)
        each[k] = mesopin_table_rows(parts[k]) / mesopin_table_rows(fits);
    double top = 1e-300, left = mesopin_table_number(parts[0], fit * each[0], "radius");
    double right = mesopin_table_number(parts[0], (fit + 1) * each[0] - 1, "radius");
    for (size_t i = fit * each[1]; i < (fit + 1) * each[1]; i++)
        top = fmax(top, fabs(mesopin_table_number(parts[1], i, "f_tilde")));
    for (int row = HEIGHT - 1; row >= 0; row--) {
        char cells[WIDTH + 1], line[WIDTH + 32];
        format_into(cells, sizeof cells, "%*s", WIDTH, "");
        for (int k = 0; k < 2; k++) {
            for (size_t i = fit * each[k]; i < (fit + 1) * each[k]; i++) {
                double x = log(mesopin_table_number(parts[k], i, "radius") / left) / log(right / left);
                if (lround(fabs(mesopin_table_number(parts[k], i, columns[k])) / top * (HEIGHT - 1)) == row)
                    cells[lround(fmin(fmax(x, 0), 1) * (WIDTH - 1))] = ".o"[k];
            }
        }
        format_into(line, sizeof line, "%8.2g |%s", top * row / (HEIGHT - 1), cells);
        show_line(d, line);
    }
    char axis[WIDTH + 32];
    format_into(axis, sizeof axis, "%10s%-18g|f~| against log r_c%22g", "", left, right);
    show_line(d, axis);
}

static void show_fit(display *d, const mesopin_table *fits)
{
    double sum = 0;
    for (size_t i = 0; i < mesopin_table_rows(fits); i++)
        sum += mesopin_table_number(fits, i, "A");
    if (!d->on_terminal && sum == d->logged)
        return;
    d->logged = sum;
    display_clear(d);
    for (size_t i = 0; i < mesopin_table_rows(fits); i++) {
        char line[256];
        char basis[48] = "from the atlas";
        if (mesopin_table_number(fits, i, "orientations") > 0)
            format_into(basis, sizeof basis, "up to %.0f orientations",
                        mesopin_table_number(fits, i, "orientations"));
        format_into(line, sizeof line, "provisional, %s: L %g %s A %.3g B %.3g W %.2f C %.3g", basis,
                    mesopin_table_number(fits, i, "length"), mesopin_table_text(fits, i, "regime"),
                    mesopin_table_number(fits, i, "A"), mesopin_table_number(fits, i, "B"),
                    mesopin_table_number(fits, i, "W"), mesopin_table_number(fits, i, "C"));
        show_line(d, line);
        if (d->on_terminal && mesopin_table_rows(fits) <= 2)
            show_curve(d, fits, i);
    }
    d->last_drawn = 0;
}

static void show_bar(display *d, double fraction)
{
    enum { BAR = 24 };
    double now = clock_seconds(), spent = now - d->started;
    if (spent < FIRST_DRAW_SECONDS || now - d->last_drawn < REDRAW_SECONDS || !(fraction > 0 && fraction <= 1))
        return;
    double left = ceil(spent * (1 - fraction) / fraction);
    char line[128];
    format_into(line, sizeof line, "[%-*.*s] %3.0f%%  %.0f:%02.0f left%s", BAR, (int)(fraction * BAR),
                "########################", 100 * fraction, floor(left / 60), fmod(left, 60),
                d->fit_lines ? "  (Ctrl-C keeps this fit)" : "");
    fprintf(stderr, "\r%.*s\033[K", size_of_terminal(stderr).columns - 1, line);
    d->last_drawn = now;
    d->bar_is_drawn = true;
}

int display_update(const mesopin_progress *progress, void *user)
{
    display *d = user;
    is_listening = true;
    if (!d->quiet && progress->note) {
        display_clear(d);
        print_note(progress->note);
    }
    if (!d->quiet && progress->provisional)
        show_fit(d, progress->provisional);
    if (!d->quiet && d->on_terminal)
        show_bar(d, progress->fraction);
    return atomic_load(&interrupted_at) > 0 ? MESOPIN_STOP_AND_KEEP : 0;
}
