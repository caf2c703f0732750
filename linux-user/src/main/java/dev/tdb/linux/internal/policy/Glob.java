package dev.tdb.linux.internal.policy;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A shell pattern over byte strings, in which {@code *} matches slashes too. Matching takes at worst the product of the
 * two lengths.
 */
final class Glob {
    private static final String SPECIAL = "*?[\\";

    private final String pattern;

    /** The pattern must have passed {@link #flaw}. */
    Glob(String pattern) {
        this.pattern = pattern;
    }

    /** What is wrong with a pattern, or null. */
    static @Nullable String flaw(String pattern) {
        for (int at = 0; at < pattern.length(); at = endOfItem(pattern, at)) {
            if (endOfItem(pattern, at) > pattern.length()) {
                return pattern.charAt(at) == '[' ? "a [ has no ]" : "it ends in a backslash";
            }
        }
        return null;
    }

    /** The same pattern made absolute; and, if that differs, with the links in its leading folders followed. */
    List<Glob> anchored(String folder, UnaryOperator<String> realPath) {
        if (pattern.startsWith("*")) {
            return List.of(this);
        }
        String whole = pattern.startsWith("/") ? pattern : escape(folder) + "/" + pattern;
        StringBuilder literal = new StringBuilder();
        int cut = 0;
        int literalAtCut = 0;
        int at = 0;
        for (; at < whole.length() && "*?[".indexOf(whole.charAt(at)) < 0; at = endOfItem(whole, at)) {
            if (whole.charAt(at) == '/') {
                cut = at;
                literalAtCut = literal.length();
            }
            literal.append(whole.charAt(endOfItem(whole, at) - 1));
        }
        boolean plain = at == whole.length();
        String start = plain ? literal.toString() : literal.substring(0, literalAtCut);
        String rest = plain ? (whole.endsWith("/") ? "/*" : "") : whole.substring(cut);
        List<Glob> globs = new ArrayList<>();
        for (String path : new LinkedHashSet<>(List.of(CallPaths.tidy(start), realPath.apply(start)))) {
            globs.add(new Glob(path.equals("/") && !rest.isEmpty() ? rest : escape(path) + rest));
        }
        return globs;
    }

    boolean matches(String path) {
        int at = 0;
        int next = 0;
        int afterStar = -1;
        int resume = 0;
        while (next < path.length()) {
            if (at < pattern.length() && pattern.charAt(at) == '*') {
                afterStar = ++at;
                resume = next;
            } else if (at < pattern.length() && itemMatches(at, path, next)) {
                next = "?[".indexOf(pattern.charAt(at)) >= 0 ? endOfCharacter(path, next) : next + 1;
                at = endOfItem(pattern, at);
            } else if (afterStar >= 0) {
                at = afterStar;
                resume = endOfCharacter(path, resume);
                next = resume;
            } else {
                return false;
            }
        }
        return pattern.substring(at).chars().allMatch(c -> c == '*');
    }

    private boolean itemMatches(int at, String path, int next) {
        int end = endOfItem(pattern, at);
        if (pattern.charAt(at) != '[') {
            return pattern.charAt(at) == '?' || pattern.charAt(end - 1) == path.charAt(next);
        }
        // UTF-8 sorts as its characters do.
        String character = characterAt(path, next);
        boolean negated = isNegation(pattern, at + 1);
        boolean found = false;
        for (int first = negated ? at + 2 : at + 1; first < end - 1; ) {
            int dash = endOfCharacter(pattern, first);
            int last = dash + 1 < end - 1 && pattern.charAt(dash) == '-' ? dash + 1 : first;
            found |= character.compareTo(characterAt(pattern, first)) >= 0
                    && character.compareTo(characterAt(pattern, last)) <= 0;
            first = endOfCharacter(pattern, last);
        }
        return found != negated;
    }

    private static String characterAt(String text, int at) {
        return text.substring(at, endOfCharacter(text, at));
    }

    /** Where the item that starts here ends; past the pattern's end if it is unfinished. */
    private static int endOfItem(String pattern, int at) {
        if (pattern.charAt(at) != '[') {
            return at + (pattern.charAt(at) == '\\' ? 2 : 1);
        }
        int close = pattern.indexOf(']', isNegation(pattern, at + 1) ? at + 3 : at + 2);
        return close < 0 ? pattern.length() + 1 : close + 1;
    }

    /** A wildcard takes all the bytes of a UTF-8 character. */
    private static int endOfCharacter(String path, int at) {
        int end = at + 1;
        while (path.charAt(at) >= 0xc0 && end < path.length() && (path.charAt(end) & 0xc0) == 0x80) {
            end++;
        }
        return end;
    }

    private static boolean isNegation(String pattern, int at) {
        return pattern.startsWith("!", at) || pattern.startsWith("^", at);
    }

    private static String escape(String literal) {
        StringBuilder escaped = new StringBuilder();
        literal.chars()
                .forEach(
                        c -> escaped.append(SPECIAL.indexOf(c) >= 0 ? "\\" : "").append((char) c));
        return escaped.toString();
    }
}
