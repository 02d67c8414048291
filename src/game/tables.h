/* The tables in data/, which the build turns into C. Each ends with a row of NULLs. */
#ifndef NBEDIT_GAME_TABLES_H
#define NBEDIT_GAME_TABLES_H

/* A missing column is "". */
typedef const char *const TableRow[3];

enum { HINT_PATH, HINT_MEANING, HINT_CONDITION };
enum { CHOICE_SET, CHOICE_VALUE, CHOICE_NAME };
enum { SUMMARY_LABEL, SUMMARY_PATHS, SUMMARY_FILE };
enum { AMOUNT_NAME, AMOUNT_NUMBER }; /* of items and of containers */

extern TableRow containers_table[];
extern TableRow items_table[];
extern TableRow hints_table[];
extern TableRow choices_table[];
extern TableRow summary_table[];

#endif
