AC_PREREQ([2.69])
AC_INIT([nbedit], [1.1.0])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AC_PROG_AWK
: "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
AC_PROG_RANLIB
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing; install the package pkg-config])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is missing; install the package pkg-config])])

AC_ARG_ENABLE([static-binary],
  [AS_HELP_STRING([--enable-static-binary], [link one file that needs no libraries (no sound, no .mcworld)])])
AS_IF([test "$enable_static_binary" = yes],
  [PKG_CONFIG="$PKG_CONFIG --static"
   STATIC_LDFLAGS=-static
   AC_DEFINE([IS_STATIC_BINARY], [1], [Define if no library can be loaded later.])
   with_libao=no with_libsndfile=no with_libzip=no],
  [AC_SEARCH_LIBS([dlopen], [dl])])
AC_SUBST([STATIC_LDFLAGS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wcast-qual -Wvla"
WARNING_CFLAGS="$WARNING_CFLAGS -Wmissing-prototypes -Wstrict-prototypes -Wno-missing-field-initializers"
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

dnl NBEDIT_REQUIRE(VARIABLE, MODULE, DEBIAN PACKAGE, FEDORA PACKAGE)
AC_DEFUN([NBEDIT_REQUIRE],
  [PKG_CHECK_MODULES([$1], [$2], [],
    [AC_MSG_ERROR([$2 is missing; install $3 (Debian, Ubuntu) or $4 (Fedora)])])])

NBEDIT_REQUIRE([NCURSES], [ncursesw], [libncurses-dev], [ncurses-devel])
NBEDIT_REQUIRE([ZLIB], [zlib], [zlib1g-dev], [zlib-devel])
AC_CHECK_HEADER([readline/readline.h], [],
  [AC_MSG_ERROR([readline is missing; install libreadline-dev (Debian, Ubuntu) or readline-devel (Fedora)])],
  [#include <stdio.h>])
AC_CHECK_LIB([readline], [rl_callback_sigcleanup], [:],
  [AC_MSG_ERROR([readline 7 or later is missing; install libreadline-dev (Debian, Ubuntu) or readline-devel (Fedora)])],
  [$NCURSES_LIBS])

dnl NBEDIT_OPTIONAL(NAME, SYMBOL, HEADERS, LIBRARY, FUNCTION, PURPOSE, DEBIAN PACKAGES, [on demand])
dnl One that is loaded on demand is only linked into a static binary.
AC_DEFUN([NBEDIT_OPTIONAL],
  [AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do without $6])])
   found=no
   AS_IF([test "$with_$1" != no],
     [found=yes
      AC_CHECK_HEADERS([$3], [], [found=no])
      AC_CHECK_LIB([$4], [$5], [:], [found=no])])
   AS_IF([test $found = yes],
     [AC_DEFINE([$2], [1], [Define for $6.])
      m4_ifval([$8], [test "$enable_static_binary" != yes || ])OPTIONAL_LIBS="$OPTIONAL_LIBS -l$4"],
     [test "$with_$1" = yes],
     [AC_MSG_ERROR([$1 is missing; install $7])],
     [missing="$missing
  no $6: install $7"])])
AC_SUBST([OPTIONAL_LIBS])

NBEDIT_OPTIONAL([libdeflate], [HAVE_LIBDEFLATE], [libdeflate.h], [deflate], [libdeflate_gzip_decompress_ex],
  [fast inflating], [libdeflate-dev])
NBEDIT_OPTIONAL([lz4], [HAVE_LZ4], [lz4.h xxhash.h], [lz4], [LZ4_decompress_safe],
  [LZ4 chunks], [liblz4-dev and libxxhash-dev], [on demand])
NBEDIT_OPTIONAL([libao], [HAVE_LIBAO], [ao/ao.h], [ao], [ao_open_live],
  [sound], [libao-dev], [on demand])
NBEDIT_OPTIONAL([libunistring], [HAVE_LIBUNISTRING], [uniname.h], [unistring], [unicode_name_character],
  [Unicode names in escapes], [libunistring-dev], [on demand])
NBEDIT_OPTIONAL([jansson], [HAVE_JANSSON], [jansson.h], [jansson], [json_loadb],
  [names from usercache.json], [libjansson-dev], [on demand])
NBEDIT_OPTIONAL([libmd], [HAVE_LIBMD], [md5.h], [md], [MD5Init],
  [names of offline players], [libmd-dev], [on demand])
NBEDIT_OPTIONAL([libsndfile], [HAVE_SNDFILE], [sndfile.h], [sndfile], [sf_open_virtual],
  [samples, Ogg, FLAC or MP3], [libsndfile1-dev], [on demand])
NBEDIT_OPTIONAL([libzip], [HAVE_LIBZIP], [zip.h], [zip], [zip_open_from_source],
  [.mcworld or zip files], [libzip-dev], [on demand])

PKG_CHECK_MODULES([CHECK], [check], [has_check=yes], [has_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test $has_check = yes])
AS_IF([test $has_check = no], [missing="$missing
  no unit tests: install check"])

AC_CHECK_DECLS([MADV_HUGEPAGE, MADV_POPULATE_WRITE], [], [], [#include <sys/mman.h>])
AC_CHECK_FUNCS([sched_getaffinity pthread_setaffinity_np copy_file_range])
AC_CHECK_HEADERS([linux/fs.h sys/vfs.h])
AC_CHECK_MEMBERS([struct stat.st_mtim], [], [], [#include <sys/stat.h>])
AC_CHECK_FUNC([fsetxattr],
  [AC_CHECK_DECL([XATTR_NOFOLLOW], [],
    [AC_DEFINE([HAVE_LINUX_XATTR], [1], [Define if extended attributes have Linux's interface.])],
    [#include <sys/xattr.h>])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AS_IF([test -n "$missing"], [AC_MSG_NOTICE([this build will have$missing])])
