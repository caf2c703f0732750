package dev.tdb.linux.internal.file;

/** What {@code ioctl} can ask of a terminal. */
public interface Terminal {
    /** The number of flag words in the settings: input, output, control and local. */
    int FLAG_WORDS = 4;

    /** The number of control characters that follow them. */
    int CHARACTERS = 17;

    /** The settings with Linux's generic values; or ENOTTY. */
    long[] settings();

    void change(long[] settings);

    /** The rows and the columns, and then the width and the height in pixels. */
    long[] window();

    void resize(long[] size);

    /** Throws away what has been typed but not read. */
    void discardInput();
}
