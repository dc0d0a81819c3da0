package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Rejects unknown keys under {@code handled}. Boot's {@code ignoreUnknownFields = false} would also reject a known key
 * whose value is empty, as from {@code ${BASE_URI:}}.
 */
final class KnownKeys {

    private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("handled");

    private KnownKeys() {}

    public static void check(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            // A variable such as HANDLED_BY may be meant for another program.
            if (source instanceof IterableConfigurationPropertySource names
                    && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
                for (ConfigurationPropertyName name : names) {
                    if (PREFIX.isAncestorOf(name)) {
                        check(name, 1, HandledProperties.class);
                    }
                }
            }
        }
    }

    private static void check(ConfigurationPropertyName name, int at, Class<?> group) {
        if (at == name.getNumberOfElements()) {
            return;
        }
        Field[] keys = Arrays.stream(group.getDeclaredFields())
                .filter(field -> !field.isSynthetic())
                .toArray(Field[]::new);
        Class<?> type = Arrays.stream(keys)
                .filter(key -> key.getName().equalsIgnoreCase(name.getElement(at, Form.UNIFORM)))
                .findFirst()
                .orElseThrow(() -> unknown(
                        name,
                        "The keys of " + name.chop(at) + " are "
                                + Arrays.stream(keys).map(KnownKeys::dashed).collect(Collectors.joining(", ")) + "."))
                .getType();
        if (type == Map.class
                || (type == List.class && !name.getElement(at, Form.UNIFORM).equals("mappings"))
                || at + 1 == name.getNumberOfElements()) {
            return;
        }
        if (type.getEnclosingClass() == HandledProperties.class && !type.isEnum()) {
            check(name, at + 1, type);
        } else if (type != List.class) {
            throw unknown(name, name.chop(at + 1) + " takes a single value.");
        } else if (name.getElement(at + 1, Form.UNIFORM).matches("\\d+")) {
            check(name, at + 2, HandledProperties.Mapping.class);
        } else {
            throw unknown(name, name.chop(at + 1) + " is a list: start each entry with '- exception:'.");
        }
    }

    private static String dashed(Field key) {
        return key.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    private static InvalidConfigurationException unknown(ConfigurationPropertyName name, String hint) {
        return new InvalidConfigurationException("The key " + name + " is not known.", "Correct or remove it. " + hint);
    }
}
