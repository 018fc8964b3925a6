#include "options/list.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* So that 0.1:0.5:5 has 0.3 itself, and finds the records of a run that was given 0.3. */
static double tidied(double value)
{
    char digits[32];
    double tidy = 0;
    format_into(digits, sizeof digits, "%.12g", value);
    return number_parse(digits, &tidy) ? tidy : value;
}

static mesopin_status add_range(double from, double to, double count, bool logarithmic, double_array *values)
{
    if (count < 1 || count != round(count) || (count == 1 && from != to))
        return bad_input("in from:to:count the count is %g, but must be a whole number, 2 or more", count);
    if ((double)values->count + count > MAX_LIST)
        return bad_input("a list may have at most %d values", MAX_LIST);
    if (logarithmic && !(from > 0 && to > 0))
        return bad_input("from:to:count:log needs both ends above 0");
    for (int i = 0; i < (int)count; i++) {
        double part = i / fmax(count - 1, 1);
        double value =
            logarithmic ? exp(log(from) * (1 - part) + log(to) * part) : from * (1 - part) + to * part;
        if (!array_push(values, i == 0 ? from : i == count - 1 ? to : tidied(value)))
            return no_memory();
    }
    return MESOPIN_OK;
}

static mesopin_status add_item(char *item, double_array *values)
{
    double numbers[3] = {0, 0, 1};
    int count = 0;
    for (; item && count < 3; count++) {
        const char *word = trimmed(strsep(&item, ":"));
        if (!number_parse(word, &numbers[count]))
            return bad_input("'%.40s' is not a finite number: write one like 0.5 or 1e3", word);
    }
    if (count == 2 || (item && !same_word(trimmed(item), "log")))
        return bad_input("a range is from:to:count or from:to:count:log");
    return add_range(numbers[0], count == 1 ? numbers[0] : numbers[1], numbers[2], item != NULL, values);
}

mesopin_status list_parse(const char *string, const char *infinite_word, double_array *values)
{
    mesopin_status status = has_ending(string, ",")
                                ? bad_input("'' is not a finite number: the list ends with a comma")
                                : MESOPIN_OK;
    FOR_EACH_ITEM (part, string, ",")
        if (!status)
            status = infinite_word && same_word(part.item, infinite_word)
                         ? add_range(INFINITY, INFINITY, 1, false, values)
                         : add_item(part.item, values);
    return status;
}
