#include "write/plot.h"

#include "base/files.h"
#include "write/gnuplot_script.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3 };

static void read_back(FILE *stream, text *contents)
{
    char block[1 << 14];
    rewind(stream);
    for (size_t count = 1; count;) {
        count = fread(block, 1, sizeof block, stream);
        text_add_bytes(contents, block, count);
    }
}

/* Temporary files rather than pipes, which could block or raise SIGPIPE in the caller. */
static mesopin_status run_on(FILE *streams[STREAMS])
{
    char program[] = "gnuplot", no_startup_file[] = "--default-settings", input[] = "/dev/stdin";
    char *arguments[] = {program, no_startup_file, input, NULL};
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions))
        return no_memory();
    int error = 0, outcome = 0;
    for (int i = 0; i < STREAMS && !error; i++)
        error = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    pid_t child = 0;
    error = error ? error : posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        return fail(MESOPIN_UNAVAILABLE,
                    "figures need gnuplot, which could not be started (%s): install it "
                    "(apt install gnuplot-nox), or leave the figure out",
                    strerror(error));
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (!outcome)
        return MESOPIN_OK;
    text complaint = {0};
    read_back(streams[2], &complaint);
    const char *all = text_string(&complaint),
               *last = all + (complaint.count > 200 ? complaint.count - 200 : 0);
    error_set("gnuplot could not draw the figure: %s", last);
    free(complaint.items);
    return MESOPIN_IO_ERROR;
}

static mesopin_status run_gnuplot(const text *script, text *picture)
{
    FILE *streams[STREAMS] = {tmpfile(), tmpfile(), tmpfile()};
    mesopin_status status = MESOPIN_OK;
    if (!streams[0] || !streams[1] || !streams[2] || fputs(text_string(script), streams[0]) < 0 ||
        fseek(streams[0], 0, SEEK_SET))
        status = fail(MESOPIN_IO_ERROR, "cannot write gnuplot's script: %s. Free some space in /tmp",
                      strerror(errno));
    status = status ? status : run_on(streams);
    if (!status)
        read_back(streams[1], picture);
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    return status || !picture->failed ? status : no_memory();
}

static mesopin_status check_ending(const char *path)
{
    if (has_ending(path, ".png") || has_ending(path, ".svg") || has_ending(path, ".pdf"))
        return MESOPIN_OK;
    return bad_input("cannot tell what kind of picture %s is: end the name in .png, .svg or .pdf", path);
}

mesopin_status plot_check(const char *path)
{
    text script = {0}, output = {0};
    mesopin_status status = check_ending(path);
    if (!status) {
        gnuplot_set_terminal(path + strlen(path) - 3, 100, 100, &script);
        status = run_gnuplot(&script, &output);
    }
    if (status == MESOPIN_IO_ERROR && strstr(mesopin_last_error(), "terminal"))
        status = fail(
            MESOPIN_UNAVAILABLE,
            "this gnuplot has no terminal for %s files: install one that was built with Cairo (apt install "
            "gnuplot-nox), or ask for .svg",
            path + strlen(path) - 4);
    free(script.items);
    free(output.items);
    return status;
}

mesopin_status plot_write(const figure *picture, const char *path)
{
    text script = {0}, drawn = {0};
    mesopin_status status = check_ending(path);
    if (!status) {
        gnuplot_script(picture, path + strlen(path) - 3, &script);
        status = script.failed ? no_memory() : run_gnuplot(&script, &drawn);
    }
    status = status ? status : file_write(path, &(bytes){drawn.items, drawn.count}, 1);
    free(script.items);
    free(drawn.items);
    return status;
}
