#include "models/models.h"

#include <string.h>

#define MODEL(name) extern const model name##_model;
#define LINE_STUDY(name) extern const line_study name##_study;
#include "models/declarations.h"

const model *const all_models[] = {
#define MODEL(name) &name##_model,
#include "models/declarations.h"
    NULL};

const line_study *line_study_named(const char *name)
{
    static const line_study *const studies[] = {
#define LINE_STUDY(name) &name##_study,
#include "models/declarations.h"
        NULL};
    const line_study *const *study = studies;
    while (*study && strcmp((*study)->name, name) != 0)
        study++;
    return *study;
}
