package dev.tdb.engine.internal.agent;

import dev.tdb.sdt.internal.memory.GuestMemory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The format of a {@code dprintf}, which gdb sends as it was typed. Text here has one char for each byte.
 *
 * @param texts the text before each conversion, and after the last
 * @param conversions one for each argument
 */
record PrintFormat(List<String> texts, List<Conversion> conversions) {
    private static final Pattern CONVERSION =
            Pattern.compile("%([-+ #0]*+)(\\d{0,4})(?:\\.(\\d{0,4}))?(hh|h|ll|l|L|z|j|t|)([a-zA-Z])");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([0-7]{1,3}|.)", Pattern.DOTALL);
    private static final String ESCAPE_NAMES = "abefnrtv";
    private static final String ESCAPE_VALUES = "\007\b\033\f\n\r\t\013";

    /** A string with no end in sight is cut here. */
    private static final int MAX_STRING = 1 << 16;

    static PrintFormat parse(String format) {
        List<String> texts = new ArrayList<>();
        List<Conversion> conversions = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        Matcher conversion = CONVERSION.matcher(format);
        Matcher escape = ESCAPE.matcher(format);
        int at = 0;
        while (at < format.length()) {
            if (escape.region(at, format.length()).lookingAt()) {
                text.append(unescape(escape.group(1)));
                at = escape.end();
            } else if (conversion.region(at, format.length()).lookingAt()) {
                texts.add(text.toString());
                text.setLength(0);
                conversions.add(Conversion.of(conversion));
                at = conversion.end();
            } else {
                text.append(format.charAt(at));
                at += format.startsWith("%%", at) ? 2 : 1;
            }
        }
        texts.add(text.toString());
        return new PrintFormat(List.copyOf(texts), List.copyOf(conversions));
    }

    int arguments() {
        return conversions.size();
    }

    /** The text, or empty if a string is unreadable. {@code longBits} is the width of the guest's {@code long}. */
    Optional<String> apply(long[] arguments, GuestMemory memory, int longBits) {
        StringBuilder out = new StringBuilder(texts.get(0));
        for (int i = 0; i < conversions.size(); i++) {
            Optional<String> converted = conversions.get(i).apply(arguments[i], memory, longBits);
            if (converted.isEmpty()) {
                return converted;
            }
            out.append(converted.get()).append(texts.get(i + 1));
        }
        return Optional.of(out.toString());
    }

    private static char unescape(String name) {
        char first = name.charAt(0);
        if (first >= '0' && first <= '7') {
            return (char) (Integer.parseInt(name, 8) & 0xff);
        }
        int known = ESCAPE_NAMES.indexOf(first);
        return known < 0 ? first : ESCAPE_VALUES.charAt(known);
    }

    /** One {@code %} directive of C. The precision is -1 if none is given. */
    record Conversion(String flags, int width, int precision, String length, char type) {
        static Conversion of(Matcher match) {
            int precision = match.group(3) == null ? -1 : Integer.parseInt("0" + match.group(3));
            int width = Integer.parseInt("0" + match.group(2));
            return new Conversion(
                    match.group(1),
                    width,
                    precision,
                    match.group(4),
                    match.group(5).charAt(0));
        }

        Optional<String> apply(long value, GuestMemory memory, int longBits) {
            long address = unsigned(value, longBits);
            return switch (type) {
                case 's' -> string(address, memory).map(this::pad);
                case 'c' -> Optional.of(pad(String.valueOf((char) (value & 0xff))));
                case 'p' -> Optional.of(pad(address == 0 ? "(nil)" : "0x" + Long.toHexString(address)));
                case 'd', 'i' -> Optional.of(signedNumber(value, bits(longBits)));
                case 'u', 'o', 'x', 'X' -> Optional.of(unsignedNumber(unsigned(value, bits(longBits))));
                // gdb has no bytecode for floating-point values, so these come with an integer to convert.
                case 'f', 'e', 'E', 'g', 'G' -> Optional.of(realNumber(value));
                default -> Optional.empty();
            };
        }

        private int bits(int longBits) {
            return switch (length) {
                case "hh" -> Byte.SIZE;
                case "h" -> Short.SIZE;
                case "" -> Integer.SIZE;
                case "l", "z", "t" -> longBits;
                default -> Long.SIZE;
            };
        }

        private String signedNumber(long raw, int bits) {
            long value = raw << (Long.SIZE - bits) >> (Long.SIZE - bits);
            return number(sign(value), digits(value < 0 ? -value : value, 10));
        }

        /** C rounds a tie to even, and its {@code %g} drops trailing zeros. Java's does neither. */
        private String realNumber(long value) {
            int places = precision < 0 ? 6 : precision;
            boolean general = type == 'g' || type == 'G';
            int significant = type == 'f' ? 0 : general ? Math.max(places, 1) : places + 1;
            BigDecimal magnitude =
                    new BigDecimal(Math.abs((double) value), new MathContext(significant, RoundingMode.HALF_EVEN));
            String digits = String.format(Locale.ROOT, "%." + places + type, magnitude);
            if (general && !has('#')) {
                digits = digits.replaceFirst("(?:\\.0*|(\\.\\d*?)0*)(?=[eE]|$)", "$1");
            }
            return filled(sign(value), digits, has('0'));
        }

        private String sign(long value) {
            return value < 0 ? "-" : has('+') ? "+" : has(' ') ? " " : "";
        }

        private String unsignedNumber(long value) {
            String digits = digits(value, type == 'u' ? 10 : type == 'o' ? 8 : 16);
            if (type == 'o' && has('#') && !digits.startsWith("0")) {
                return number("", "0" + digits);
            }
            String number = number((type == 'x' || type == 'X') && has('#') && value != 0 ? "0x" : "", digits);
            return type == 'X' ? number.toUpperCase(Locale.ROOT) : number;
        }

        private String digits(long magnitude, int radix) {
            String digits = magnitude == 0 && precision == 0 ? "" : Long.toUnsignedString(magnitude, radix);
            return fill("0", precision - digits.length()) + digits;
        }

        private String number(String prefix, String digits) {
            return filled(prefix, digits, has('0') && precision < 0);
        }

        private String filled(String prefix, String digits, boolean zeros) {
            int missing = zeros && !has('-') ? width - prefix.length() - digits.length() : 0;
            return pad(prefix + fill("0", missing) + digits);
        }

        private Optional<String> string(long address, GuestMemory memory) {
            if (address == 0) {
                return Optional.of("(null)");
            }
            StringBuilder text = new StringBuilder();
            byte[] next = new byte[1];
            while (text.length() < (precision < 0 ? MAX_STRING : precision)) {
                if (memory.peek(address + text.length(), next, 0, 1) < 1) {
                    return Optional.empty();
                }
                if (next[0] == 0) {
                    break;
                }
                text.append((char) Byte.toUnsignedInt(next[0]));
            }
            return Optional.of(text.toString());
        }

        private String pad(String text) {
            String spaces = fill(" ", width - text.length());
            return has('-') ? text + spaces : spaces + text;
        }

        private boolean has(char flag) {
            return flags.indexOf(flag) >= 0;
        }

        private static String fill(String with, int count) {
            return with.repeat(Math.max(0, count));
        }

        private static long unsigned(long value, int bits) {
            return value & -1L >>> (Long.SIZE - bits);
        }
    }
}
