package dev.tdb.linux.internal.file;

import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A pseudoterminal's settings, and what they do to the bytes that pass through it. */
final class LineDiscipline implements Terminal, Copyable<LineDiscipline> {
    /** What either direction holds. */
    static final int CAPACITY = 4096;

    /** Linux's first settings: cooked, echoing, at 38400 baud. */
    private static final long[] DEFAULTS = {
        0x500, 5, 0xbf, 0x8a3b, 3, 0x1c, 0x7f, 0x15, 4, 0, 1, 0, 0x11, 0x13, 0x1a, 0, 0x12, 0xf, 0x17, 0x16, 0
    };

    private static final int INPUT = 0;
    private static final int ISTRIP = 0x20;
    private static final int INLCR = 0x40;
    private static final int IGNCR = 0x80;
    private static final int ICRNL = 0x100;
    private static final int OUTPUT = 1;
    private static final int OPOST = 1;
    private static final int ONLCR = 4;
    private static final int LOCAL = 3;
    private static final int ISIG = 1;
    private static final int ICANON = 2;
    private static final int ECHO = 8;
    private static final int ECHONL = 0x40;
    private static final int NOFLSH = 0x80;
    private static final int ECHOCTL = 0x200;
    private static final int IEXTEN = 0x8000;
    private static final int VINTR = FLAG_WORDS;
    private static final int VQUIT = FLAG_WORDS + 1;
    private static final int VERASE = FLAG_WORDS + 2;
    private static final int VKILL = FLAG_WORDS + 3;
    private static final int VEOF = FLAG_WORDS + 4;
    private static final int VTIME = FLAG_WORDS + 5;
    private static final int VMIN = FLAG_WORDS + 6;
    private static final int VSUSP = FLAG_WORDS + 10;
    private static final int VEOL = FLAG_WORDS + 11;
    private static final int VWERASE = FLAG_WORDS + 14;
    private static final int VLNEXT = FLAG_WORDS + 15;
    private static final int VEOL2 = FLAG_WORDS + 16;

    /** Whole lines, an empty one for an end of file; or, when not canonical, any bytes. */
    private final Deque<String> typed = new ArrayDeque<>();

    private final StringBuilder line = new StringBuilder();
    private final StringBuilder shown = new StringBuilder();
    private long[] settings = DEFAULTS.clone();
    private long[] window = new long[4];
    private boolean quoting;

    long changes;

    @Override
    public long[] settings() {
        return settings.clone();
    }

    @Override
    public void change(long[] newSettings) {
        settings = newSettings.clone();
        quoting &= is(LOCAL, ICANON);
        if (!is(LOCAL, ICANON) && !line.isEmpty()) {
            finishLine();
        }
    }

    @Override
    public long[] window() {
        return window.clone();
    }

    @Override
    public void resize(long[] size) {
        window = size.clone();
    }

    @Override
    public void discardInput() {
        typed.clear();
        line.setLength(0);
    }

    int typedBytes() {
        return typed.stream().mapToInt(String::length).sum();
    }

    int shownBytes() {
        return shown.length();
    }

    boolean hasInput() {
        return !typed.isEmpty() && (is(LOCAL, ICANON) || settings[VTIME] != 0 || typedBytes() >= settings[VMIN]);
    }

    /** How long a read waits for its first byte, in nanoseconds. */
    long patience() {
        return patience(settings);
    }

    static long patience(long[] settings) {
        return (settings[LOCAL] & ICANON) != 0 || settings[VMIN] != 0 ? Caller.FOREVER : settings[VTIME] * 100_000_000;
    }

    /** The settings without any echo. */
    long[] silentSettings() {
        long[] silent = settings();
        silent[LOCAL] &= ~(ECHO | ECHONL);
        return silent;
    }

    /** Takes out all input, as the keys that would type it again. */
    String takeKeys() {
        StringBuilder keys = new StringBuilder();
        for (String piece : typed) {
            keys.append(piece);
            if (is(LOCAL, ICANON) && !piece.endsWith("\n")) {
                keys.append((char) settings[VEOF]);
            }
        }
        keys.append(line);
        discardInput();
        return keys.toString();
    }

    /** Takes a key from the master, and returns the signal that it stands for, if any. */
    @Nullable
    Signal type(char sent) {
        changes++;
        char key = is(INPUT, ISTRIP) ? (char) (sent & 0x7f) : sent;
        if (quoting) {
            quoting = false;
            extendLine(key);
            return null;
        }
        if (key == '\r' && is(INPUT, IGNCR)) {
            return null;
        }
        char c = key == '\r' && is(INPUT, ICRNL) ? '\n' : key == '\n' && is(INPUT, INLCR) ? '\r' : key;
        if (is(LOCAL, ISIG) && (means(c, VINTR) || means(c, VQUIT) || means(c, VSUSP))) {
            if (!is(LOCAL, NOFLSH)) {
                discardInput();
            }
            echo(c);
            return means(c, VINTR) ? Signal.SIGINT : means(c, VQUIT) ? Signal.SIGQUIT : Signal.SIGTSTP;
        }
        if (is(LOCAL, ICANON)) {
            edit(c);
        } else {
            extendLine(c);
            finishLine();
        }
        return null;
    }

    String readTyped(int length) {
        StringBuilder text = new StringBuilder();
        do {
            String first = typed.removeFirst();
            int count = Math.min(first.length(), length - text.length());
            text.append(first, 0, count);
            if (count < first.length()) {
                typed.addFirst(first.substring(count));
            }
        } while (!is(LOCAL, ICANON) && !typed.isEmpty() && text.length() < length);
        return text.toString();
    }

    void show(String text) {
        changes++;
        shown.append(is(OUTPUT, OPOST) && is(OUTPUT, ONLCR) ? text.replace("\n", "\r\n") : text);
        // Echoes that nobody reads are dropped.
        shown.setLength(Math.min(shown.length(), 4 * CAPACITY));
    }

    String readShown(int length) {
        String text = shown.substring(0, Math.min(length, shown.length()));
        shown.delete(0, text.length());
        return text;
    }

    @Override
    public LineDiscipline copy(Copier copier) {
        LineDiscipline copy = new LineDiscipline();
        copy.typed.addAll(typed);
        copy.line.append(line);
        copy.shown.append(shown);
        copy.settings = settings;
        copy.window = window;

        copy.quoting = quoting;

        copy.changes = changes;
        return copy;
    }

    private void edit(char c) {
        boolean extended = is(LOCAL, IEXTEN);
        if (means(c, VERASE) || means(c, VKILL)) {
            eraseFrom(means(c, VKILL) ? 0 : Math.max(0, line.length() - 1));
        } else if (extended && means(c, VWERASE)) {
            eraseFrom(startOfLastWord());
        } else if (extended && means(c, VLNEXT)) {
            quoting = true;
            show(is(LOCAL, ECHO) && is(LOCAL, ECHOCTL) ? "^\b" : "");
        } else if (means(c, VEOF)) {
            finishLine();
        } else if (c == '\n' || means(c, VEOL) || (extended && means(c, VEOL2))) {
            line.append(c);
            echo(c);
            finishLine();
        } else {
            extendLine(c);
        }
    }

    private void extendLine(char c) {
        if (line.length() < CAPACITY - 1) {
            line.append(c);
            echo(c);
        }
    }

    private void eraseFrom(int start) {
        for (int i = start; i < line.length() && is(LOCAL, ECHO); i++) {
            show("\b \b".repeat(spelling(line.charAt(i)).length()));
        }
        line.setLength(start);
    }

    private int startOfLastWord() {
        int at = line.length();
        while (at > 0 && !isInWord(line.charAt(at - 1))) {
            at--;
        }
        while (at > 0 && isInWord(line.charAt(at - 1))) {
            at--;
        }
        return at;
    }

    private static boolean isInWord(char c) {
        return Character.isLetterOrDigit(c) || c == '_';
    }

    private void finishLine() {
        typed.add(line.toString());
        line.setLength(0);
    }

    private void echo(char c) {
        if (is(LOCAL, ECHO) || (c == '\n' && is(LOCAL, ECHONL))) {
            show(spelling(c));
        }
    }

    private String spelling(char c) {
        boolean control = (c < ' ' || c == 0x7f) && c != '\n' && c != '\t' && is(LOCAL, ECHOCTL);
        return control ? "^" + (char) (c ^ 0x40) : String.valueOf(c);
    }

    private boolean is(int word, int flag) {
        return (settings[word] & flag) != 0;
    }

    private boolean means(char c, int character) {
        return c != 0 && settings[character] == c;
    }
}
