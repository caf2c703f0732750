package dev.tdb.linux.internal.file;

/** Has a say in what {@code execve} runs beyond the file that it names. It refuses by throwing an errno. */
public interface Guard {
    /** Judges the interpreter that a script names. */
    void checkInterpreter(Caller call, String realPath);

    /** Judges a program that would run as a host process, where nothing can check it any more. */
    void checkHostProgram(Caller call, String realPath);
}
