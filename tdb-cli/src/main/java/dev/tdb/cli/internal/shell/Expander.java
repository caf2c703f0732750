package dev.tdb.cli.internal.shell;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.real.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Has bash, which tdb's launcher needs too, expand words: quotes, variables, globs, braces and commands. */
record Expander(List<String> variables, String folder) {
    /** What each piece, of any number of words, expands to. */
    List<List<String>> expand(List<String> pieces) {
        List<List<String>> expanded = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (String item : run(script(pieces)).split("\0", -1)) {
            if (item.startsWith("+")) {
                words.add(item.substring(1));
            } else if (item.equals(".")) {
                expanded.add(List.copyOf(words));
                words.clear();
            }
        }
        if (expanded.size() != pieces.size()) {
            throw new Failure("the shell cannot expand the arguments");
        }
        return expanded;
    }

    /** The list of a {@code for} is the one place where nothing but words may stand. */
    private String script(List<String> pieces) {
        StringBuilder script = new StringBuilder("{\n");
        for (String variable : variables) {
            script.append("export -- ").append(Tools.word(variable)).append(" 2>/dev/null\n");
        }
        script.append("unset IFS GLOBIGNORE\n");
        if (!folder.isEmpty()) {
            script.append("cd -P -- ").append(Tools.word(folder)).append(" 2>/dev/null\n");
        }
        for (String piece : pieces) {
            String loop = "for tdb_word in " + piece + "\ndo printf '+%s\\0' \"$tdb_word\"; done; printf '.\\0'";
            script.append("eval ").append(Tools.word(loop)).append(" || exit\n");
        }
        return script.append("} </dev/null\n").toString();
    }

    /** The script goes by a pipe, since any user can read a command line. */
    private static String run(String script) {
        ProcessBuilder builder = new ProcessBuilder("/bin/bash", "--norc", "-p", "-s");
        builder.environment().clear();
        try {
            Process shell =
                    builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
            try (OutputStream in = shell.getOutputStream()) {
                in.write(ByteStrings.bytes(script));
            }
            try (InputStream out = shell.getInputStream()) {
                return ByteStrings.of(out.readAllBytes());
            }
        } catch (IOException e) {
            throw new Failure("cannot run /bin/bash to expand the arguments: " + e.getMessage(), e);
        }
    }
}
