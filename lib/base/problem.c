#include "base/problem.h"

void dsc_problem_append(struct dsc_buffer *problem, const char *format, ...)
{
    if (!problem)
        return;
    va_list arguments;
    va_start(arguments, format);
    dsc_put_vformat(problem, format, arguments);
    va_end(arguments);
}

void dsc_problem_prepend(struct dsc_buffer *problem, const char *format, ...)
{
    if (!problem)
        return;
    struct dsc_buffer whole = { .failed = problem->failed };
    va_list arguments;
    va_start(arguments, format);
    dsc_put_vformat(&whole, format, arguments);
    va_end(arguments);
    dsc_put(&whole, dsc_buffer_text(problem));
    dsc_buffer_free(problem);
    *problem = whole;
}
