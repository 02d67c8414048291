/* How commands reach the full screen: the session's hooks. */
#ifndef NBEDIT_TUI_FRONTEND_H
#define NBEDIT_TUI_FRONTEND_H

#include "tui/screen.h"

Frontend frontend_of(Tui *tui);

#endif
