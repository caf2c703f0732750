package dev.tdb.host.internal.real;

/** Runs the host's standard tools for what the JDK cannot do. */
public final class Tools {
    private Tools() {}

    /** One shell word, all in ASCII so that no locale can change it, that stands for exactly these bytes. */
    public static String word(String bytes) {
        StringBuilder word = new StringBuilder("'");
        int at = 0;
        while (at < bytes.length()) {
            char c = bytes.charAt(at);
            if (c < 0x80) {
                word.append(c == '\'' ? "'\\''" : String.valueOf(c));
                at++;
                continue;
            }
            word.append("'\"$(printf '");
            while (at < bytes.length() && bytes.charAt(at) >= 0x80) {
                word.append('\\').append(Integer.toOctalString(bytes.charAt(at++)));
            }
            word.append("')\"'");
        }
        return word.append('\'').toString();
    }
}
