/*
 * moosh.exe runs the moosh.tcl beside it in a tclsh. A batch file would not do: cmd.exe acts on
 * the quotes, ampersands and newlines of MOO code, and asks a question after Ctrl-C.
 */
#include <stdbool.h>
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

/* The longest path, variable or command line that Windows has. */
enum {
    LONGEST = 32768
};

static int fail(const char *problem)
{
    (void)fprintf(stderr, "moosh: %s\n", problem);
    return 1;
}

static bool find_own_folder(wchar_t *folder)
{
    const DWORD length = GetModuleFileNameW(NULL, folder, LONGEST);
    wchar_t *const last = length > 0 && length < LONGEST ? wcsrchr(folder, L'\\') : NULL;
    if (last != NULL) {
        *last = L'\0';
    }
    return last != NULL;
}

static bool find_tclsh(const wchar_t *folders, wchar_t *tclsh)
{
    static const wchar_t *const names[] = {L"tclsh86.exe", L"tclsh86t.exe", L"tclsh8.6.exe",
                                           L"tclsh.exe"};
    for (size_t i = 0; i < ARRAYSIZE(names); i++) {
        const DWORD length = SearchPathW(folders, names[i], NULL, LONGEST, tclsh, NULL);
        if (length > 0 && length < LONGEST) {
            return true;
        }
    }
    return false;
}

/* Windows's own search would look in the current folder too, which may be anyone's. */
static bool find_tclsh_on_path(wchar_t *tclsh)
{
    wchar_t path[LONGEST];
    const DWORD length = GetEnvironmentVariableW(L"PATH", path, LONGEST);
    return length > 0 && length < LONGEST && find_tclsh(path, tclsh);
}

/* The command line after the program's name, still quoted as it was given. */
static const wchar_t *own_arguments(void)
{
    const wchar_t *rest = GetCommandLineW();
    for (bool is_quoted = false; *rest != L'\0' && (is_quoted || *rest > L' '); rest++) {
        is_quoted ^= *rest == L'"';
    }
    return rest;
}

/* Ctrl-C reaches tclsh too, and is for it to act on. */
static BOOL WINAPI ignore_interrupt(DWORD event)
{
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

/* So that ending this process ends the tclsh. */
static void tie_to_self(HANDLE process)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {0};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    const HANDLE job = CreateJobObjectW(NULL, NULL);
    if (job != NULL &&
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits)) {
        AssignProcessToJobObject(job, process);
    }
}

int main(void)
{
    wchar_t folder[LONGEST];
    wchar_t tclsh[LONGEST];
    wchar_t command[LONGEST];
    if (!find_own_folder(folder)) {
        return fail("cannot tell which folder it is in");
    }
    if (!find_tclsh(folder, tclsh) && !find_tclsh_on_path(tclsh)) {
        return fail("there is no tclsh beside moosh.exe or on the PATH");
    }
    const int length = _snwprintf(command, LONGEST, L"\"%ls\" \"%ls\\moosh.tcl\"%ls", tclsh, folder,
                                  own_arguments());
    if (length < 0 || length >= LONGEST) {
        return fail("the command line is too long");
    }

    STARTUPINFOW startup;
    PROCESS_INFORMATION child;
    GetStartupInfoW(&startup);
    SetConsoleCtrlHandler(ignore_interrupt, TRUE);
    if (!CreateProcessW(tclsh, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
        return fail("cannot start tclsh");
    }
    tie_to_self(child.hProcess);

    DWORD status = 1;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}
