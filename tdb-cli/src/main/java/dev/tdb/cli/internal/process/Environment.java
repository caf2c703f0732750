package dev.tdb.cli.internal.process;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The variables that a guest starts with. */
public final class Environment {
    private final List<String> variables;

    private Environment(List<String> variables) {
        this.variables = new ArrayList<>(variables);
    }

    /** tdb's own, changed by each {@code -E} and {@code -U} in turn. */
    public static Environment from(Arguments arguments) {
        Environment environment = new Environment(OwnProcess.environment());
        for (Arguments.Setting setting : arguments.settings()) {
            String text = setting.value();
            if (setting.option() == Option.SET_ENV) {
                int equals = text.indexOf('=');
                environment.set(text.substring(0, equals), Optional.of(text.substring(equals + 1)));
            } else if (setting.option() == Option.UNSET_ENV) {
                environment.set(text, Optional.empty());
            }
        }
        return environment;
    }

    /** The value of one of tdb's own variables, unless that is unset or empty. */
    public static Optional<String> own(String name) {
        return find(OwnProcess.environment(), name);
    }

    /** As {@link #own}, among the given variables. */
    public static Optional<String> find(List<String> variables, String name) {
        String prefix = name.concat("=");
        for (String variable : variables) {
            if (variable.startsWith(prefix) && !variable.equals(prefix)) {
                return Optional.of(variable.substring(prefix.length()));
            }
        }
        return Optional.empty();
    }

    public Environment copy() {
        return new Environment(variables);
    }

    /** Sets a variable, or with no value removes it. */
    public void set(String name, Optional<String> value) {
        String prefix = name.concat("=");
        for (int i = variables.size() - 1; i >= 0; i--) {
            if (variables.get(i).startsWith(prefix)) {
                variables.remove(i);
            }
        }
        if (value.isPresent()) {
            variables.add(prefix.concat(value.get()));
        }
    }

    /** Each as {@code NAME=VALUE}. */
    public List<String> variables() {
        return List.copyOf(variables);
    }
}
