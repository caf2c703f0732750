package dev.tdb.cli.internal.qemu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.CommandModel;
import dev.tdb.cli.internal.args.QemuOption;
import dev.tdb.cli.internal.user.Failure;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QemuCommandLineTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tdb-alpha -E a=1,b=2 -U c,d p                      | -E a=1 -E b=2 -U c -U d
            tdb run -E a=1,b=2 -U c,d p                        | -E a=1,b=2 -U c -U d
            QEMU_UNSET_ENV=a QEMU_SET_ENV=a=1,b= tdb run -E c=3 p | -E a=1 -E b= -U a -E c=3
            tdb-alpha --strace -d nochain,strace -singlestep p | --strace --no-linking --strace --mode native
            tdb-alpha -s 010k -seed 0xffffffffffffffff p       | -s 8192 -seed 18446744073709551615
            tdb-alpha -tb-size 0 -tb-size 2 -tb-size 9999 p    | --cache-size 2097152 --cache-size 1073741824
            tdb-alpha -g 1234,suspend=n --policy -x -- -p      | -g 1234 --no-wait --policy -x
            tdb-alpha -g socket -g host:1 -g - p               | -g ./socket -g host:1 -g -
            tdb-alpha -cpu ev6-alpha-cpu -0 -h p -B            | -0 -h
            tdb-sparc32plus -cpu Sun-UltraSparc-IV-plus -r 5 p | -r 5
            QEMU_GDB=1 QEMU_STRACE=0 QEMU_ARGV0= tdb run p     | -g 1 --strace
            QEMU_GDB=1 QEMU_LD_PREFIX=/x QEMU_VERSION=9 tdb debug p | -L /x
            QEMU_GDB=1 QEMU_TRACE=x tdb replay -d strace f     | --strace
            """)
    void qemusWordsBecomeTdbs(String line, String expected) {
        assertThat(resolve(line).settings().stream()
                        .map(setting -> (setting.option().title() + " " + setting.value()).strip())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            tdb-alpha                               | no program given; see 'tdb-alpha -h'
            tdb-alpha -L                            | -L needs a value
            tdb-alpha -L/x p                        | unknown option '-L/x'
            tdb-alpha --plugin x p                  | qemu's --plugin has no meaning
            tdb-alpha -E a=1,b p                    | -E takes NAME=VALUE, not 'b'
            tdb run -U a,,b p                       | -U takes the name of a variable, not ''
            tdb-alpha -d strace,in_asm p            | -d takes only the items strace and nochain, not 'in_asm'
            tdb-alpha -cpu Sun-UltraSparc-IV p      | 'tdb-alpha -cpu help' lists
            tdb run -cpu Sun-UltraSparc-IV,-vis2 p  | without features
            tdb-alpha -s 1025M p                    | -s takes a size of up to 1G
            tdb-alpha -s 0 p                        | -s takes a size
            QEMU_STACK_SIZE=M tdb run p             | QEMU_STACK_SIZE takes a size
            QEMU_RAND_SEED=-1 tdb-alpha p           | QEMU_RAND_SEED takes a whole number
            tdb run -record f p                     | unknown option '-record'; did you mean '--record'?
            tdb run -stats p                        | did you mean '--stats'?
            """)
    void mistakesAreNamed(String line, String message) {
        assertThatThrownBy(() -> resolve(line)).isInstanceOf(Failure.class).hasMessageContaining(message);
    }

    @Test
    void whatHasNoMeaningIsRefusedByTheNameItWasGiven() {
        assertThat(Stream.of(QemuOption.values()).filter(option -> !option.hasMeaning()))
                .isNotEmpty()
                .allSatisfy(option -> {
                    for (String command : List.of("tdb-sparc64 ", "tdb run ")) {
                        assertThatThrownBy(() -> resolve(command + option.word() + " 1 p"))
                                .hasMessageStartingWith("qemu's " + option.word() + " has no meaning");
                        assertThatThrownBy(() -> resolve(option.variable() + "=1 " + command + "p"))
                                .hasMessageStartingWith("qemu's " + option.variable() + " has no meaning");
                    }
                });
    }

    @ParameterizedTest
    @CsvSource({"--version,tdb-alpha version", "-help,QEMU_SET_ENV", "-cpu help,ev67", "-d help,nochain"})
    void questionsAreAnsweredWithoutAProgram(String line, String answer) {
        assertThat(new QemuCommandLine("tdb-alpha", new PrintStream(out, true)).parse(List.of(line.split(" "))))
                .isNull();
        assertThat(out.toString()).contains(answer).doesNotContain("Sparc");
    }

    /** The line is as a shell has it: variables, the command's name, and its words. */
    private Arguments resolve(String line) {
        List<String> all = List.of(line.split(" "));
        List<String> variables =
                all.stream().takeWhile(word -> word.contains("=")).toList();
        String name = all.get(variables.size());
        List<String> words = all.subList(variables.size() + 1, all.size());
        Arguments given = name.equals("tdb")
                ? CommandModel.parse(words, new PrintWriter(out)).orElseThrow()
                : Objects.requireNonNull(new QemuCommandLine(name, new PrintStream(out)).parse(words));
        return QemuSettings.resolve(name, given, variables);
    }
}
