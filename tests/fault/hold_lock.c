/* hold-lock FILE COMMAND...: runs the command while holding the lock that the game takes. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **arguments)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const int file = count > 2 ? open(arguments[1], O_RDWR | O_CREAT, 0600) : -1;
    int status = 0;
    if (file < 0 || fcntl(file, F_SETLK, &lock) != 0) {
        perror("hold-lock");
        return 99;
    }
    if (fork() == 0) {
        execvp(arguments[2], arguments + 2);
        _exit(99);
    }
    return wait(&status) > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 99;
}
