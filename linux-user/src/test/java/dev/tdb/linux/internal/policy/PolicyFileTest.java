package dev.tdb.linux.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.host.internal.ByteStrings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading policy files, and their patterns. */
class PolicyFileTest {
    private static final Set<String> CALLS = Set.of("openat", "read", "getpid", "stat64", "unlink");
    private static final String CLEAN = """
            # Rules, caf\u00e9
            allow open /tmp/caf\u00e9/*
            kill unlink "/my files/#1" # a comment
            log stat
            default deny
            """;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void howAnEditorSavedItMakesNoDifference(String charset) throws PolicyException {
        String untidy = CLEAN.replace("allow open", "\tALLOW\u00a0 Open").replace("default deny", "DEFAULT\tDENY  ");
        for (String text :
                List.of(CLEAN, "\ufeff" + CLEAN, untidy.replace("\n", "\r\n\r\n"), CLEAN.replace("\n", "\r"))) {
            Policy policy = Policy.parse(text.getBytes(Charset.forName(charset)), CALLS);
            assertThat(policy.rules().stream().map(rule -> rule.action() + " " + rule.call()))
                    .containsExactly("ALLOW open", "KILL unlink", "LOG stat");
            assertThat(policy.rules().get(0).matches(List.of(ByteStrings.fromText("/tmp/caf\u00e9/x"))))
                    .isTrue();
            assertThat(policy.rules().get(1).matches(List.of("/my files/#1"))).isTrue();
            assertThat(policy.fallback().action()).isEqualTo(Action.DENY);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            permit read | unknown action 'permit'; expected allow, deny, kill, log or default
            deny | expected a system call after deny
            deny reed | unknown system call 'reed'
            deny getpid /etc | getpid takes no path
            deny open /a /b | unexpected '/b'; give one path, in quotes if it has a space
            deny open "/a | a quote is not closed
            deny open /[a | bad pattern '/[a': a [ has no ]
            deny open ~/.ssh | bad pattern '~/.ssh': ~ is not expanded; write the whole path
            deny open /caf\u00e9 | this is not valid UTF-8; save the file as UTF-8
            default | expected default and one of allow, deny, kill or log
            default allow | line 1 already gives the default
            """)
    void aWrongLineIsNamed(String line, String message) {
        byte[] file = ByteStrings.bytes("default log\r\n# caf\u00e9\r\n" + line + "\r\n");
        assertThatThrownBy(() -> Policy.parse(file, CALLS)).hasMessage("line 3: " + message);
    }

    @ParameterizedTest
    @CsvSource({
        "/etc/*, /etc/ssl/key, true",
        "/etc/*, /etc, false",
        "/etc/, /etc/passwd, true",
        "/etc, /etc/passwd, false",
        "/*, /etc, true",
        "*.key, /a/b.key, true",
        "../b/*.[ch], /b/x.h, true",
        "[!a-c]?, /a[1]/dx, true",
        "[!a-c]?, /a[1]/bx, false",
        "/x\\*, /xy, false",
        "/[!a], /\u00e9, true",
        "/[\u00e0-\u00ea]x, /\u00e9x, true",
        "/[\u00e8]*, /\u00e9, false",
        "/*??, /\u20ac, false",
        "/link/*, /real/file, true"
    })
    void patternsMatchWholePaths(String pattern, String path, boolean matches) {
        List<Glob> globs = new Glob(ByteStrings.fromText(pattern))
                .anchored("/a[1]", start -> CallPaths.tidy(start.replace("/link", "/real")));
        assertThat(globs.stream().anyMatch(glob -> glob.matches(ByteStrings.fromText(path))))
                .isEqualTo(matches);
    }
}
