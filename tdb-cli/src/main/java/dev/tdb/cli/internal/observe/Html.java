package dev.tdb.cli.internal.observe;

import java.nio.charset.StandardCharsets;

/** Builds a page. Whatever goes in as text or as an attribute's value is escaped. */
final class Html {
    private final StringBuilder page = new StringBuilder();

    /** Opens an element; the attributes are names and values in turn. */
    Html open(String tag, Object... attributes) {
        page.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            page.append(' ').append(attributes[i]).append("=\"");
            text(attributes[i + 1]);
            page.append('"');
        }
        page.append('>');
        return this;
    }

    Html close(String... tags) {
        for (String tag : tags) {
            page.append("</").append(tag).append(tag.equals("tr") ? ">\n" : ">");
        }
        return this;
    }

    Html element(String tag, Object content, Object... attributes) {
        return open(tag, attributes).text(content).close(tag);
    }

    Html text(Object content) {
        for (char c : content.toString().toCharArray()) {
            switch (c) {
                case '<' -> page.append("&lt;");
                case '>' -> page.append("&gt;");
                case '&' -> page.append("&amp;");
                case '"' -> page.append("&quot;");
                default -> page.append(Character.isISOControl(c) ? '?' : c);
            }
        }
        return this;
    }

    /** Adds tdb's own markup. */
    Html markup(String trusted) {
        page.append(trusted);
        return this;
    }

    /** A guest's name, held one char a byte, read as UTF-8. */
    static String decode(String bytes) {
        return new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }

    @Override
    public String toString() {
        return page.toString();
    }
}
