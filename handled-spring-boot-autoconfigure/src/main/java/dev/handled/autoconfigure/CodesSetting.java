package dev.handled.autoconfigure;

import dev.handled.Result;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.InvalidConfigurationException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.Environment;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/** Parses and checks {@code handled.codes}. */
final class CodesSetting {

    private static final ConfigurationPropertyName NAME = ConfigurationPropertyName.of("handled.codes");

    private CodesSetting() {}

    /** Returns the new codes by the keys that {@link CodeRenames} takes. */
    static Map<String, String> parse(Map<String, String> configured, Environment environment) {
        Map<String, String> codes = new HashMap<>();
        configured.forEach((given, code) -> {
            String key = CodeRenames.key(given);
            if (!key.matches("[45](\\d\\d|xx)|status[45]\\d\\d") && !isBuiltInCode(key)) {
                throw new InvalidConfigurationException(
                        "handled.codes has the key '" + given
                                + "', which is neither a built-in code nor an error status.",
                        "Use a code such as invalid_input or not_found, a status such as 404, or 4xx or 5xx.");
            }
            if (StringUtils.hasText(code)) {
                codes.put(key, code.strip());
            }
        });
        if (!codes.isEmpty()) {
            checkSpellings(environment);
        }
        return codes;
    }

    static boolean isBuiltInCode(String key) {
        return Stream.concat(
                        BuiltInCodes.all().stream(),
                        BuiltInCodes.WEB ? IntStream.range(400, 600).mapToObj(BuiltInCodes::ofStatus) : Stream.empty())
                .anyMatch(builtIn -> CodeRenames.key(builtIn.code()).equals(key));
    }

    /** YAML reads a bare {@code 0400} as 256 and {@code NO} as false, so the value is compared with the file's text. */
    private static void checkSpellings(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                names.stream()
                        .filter(NAME::isAncestorOf)
                        .flatMap(name -> Stream.ofNullable(source.getConfigurationProperty(name)))
                        .filter(entry -> !(entry.getValue() instanceof CharSequence))
                        .forEach(CodesSetting::checkSpelling);
            }
        }
    }

    private static void checkSpelling(ConfigurationProperty entry) {
        if (!(entry.getOrigin() instanceof PropertySourceOrigin source
                && source.getOrigin() instanceof TextResourceOrigin origin
                && origin.getResource() != null
                && origin.getLocation() != null)) {
            return;
        }
        Resource file = origin.getResource();
        TextResourceOrigin.Location at = origin.getLocation();
        String written = Result.of(() -> file.getContentAsString(StandardCharsets.UTF_8)
                        .lines()
                        .toList()
                        .get(at.getLine())
                        .substring(at.getColumn())
                        .split("[\\s,}]", 2)[0])
                .orElse("");
        if (written.matches("[\\w.+:-]+") && !written.equals(entry.getValue().toString())) {
            throw new InvalidConfigurationException(
                    entry.getName() + " is written as " + written + ", which YAML reads as " + entry.getValue() + ".",
                    "Put the code in quotes.");
        }
    }
}
