/* rspfcert's commands. */
#pragma once

#include "analyzer/base/program.h"
#include "conformance/harness/script/vectors/suite.h"

typedef struct {
    gboolean help;
    gboolean version;
    gboolean json;
    gboolean verbose;
    char *profile;
    char *output;
    char *junit;
    char *html;
    uint32_t jobs;
    uint32_t seed; /* 0 if it is not given, like the count */
    uint32_t count;
    char **words;
} CertOptions;

/* Only `run` and `explore` need a profile; for the others it may be NULL. */
ExitCode command_run(const CertOptions *options, const Suite *suite, const Profile *profile);
ExitCode command_explore(const CertOptions *options, const Suite *suite, const Profile *profile);
ExitCode command_list(const CertOptions *options, const Suite *suite, const Profile *profile);
ExitCode command_check(const CertOptions *options, const Suite *suite, const Profile *profile);
