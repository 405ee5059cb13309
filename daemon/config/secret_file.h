/*
 * Reads the small files that hold tokens, passwords and keys. People write the secret itself where
 * its file's name belongs, so no error quotes a path that leads nowhere.
 */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

/* Adds the file to `out`. `setting` is what errors call it, as in "http.token_file". */
bool secret_file_read(const char *setting, const char *path, struct buffer *out,
                      struct problem *problem);

/* Says that the file could not be read, for an errno. Returns false. */
bool secret_file_refuse(const char *setting, const char *path, int error, struct problem *problem);
