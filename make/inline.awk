# Prints a file of kernels/ with the project's headers in place of their #include lines, each once.
function inline(path,    line, part) {
    seen[path] = 1
    while ((getline line < path) > 0) {
        if (line !~ /^#include "/)
            print line
        else if (split(line, part, "\"") && !(("kernels/" part[2]) in seen))
            inline("kernels/" part[2])
    }
}

BEGIN { inline(ARGV[1]) }
