/* small-pages COMMAND...: runs it without transparent huge pages, as many servers would. */
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

int main(int count, char **arguments)
{
    if (count > 1 && prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) == 0)
        execvp(arguments[1], arguments + 1);
    perror("small-pages");
    return 2;
}
