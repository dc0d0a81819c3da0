package dev.handled.internal.input;

import dev.handled.Handle;
import dev.handled.internal.Causes;
import dev.handled.internal.Deciding;
import dev.handled.internal.FailedRequest;
import dev.handled.internal.Frames;
import dev.handled.internal.Types;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/**
 * Finds a sort or a page that Spring Data could not use. The server's own {@code Sort} fails with the same exceptions, so
 * only one that the request asks for is the client's fault.
 */
final class Paging implements Handle<Problem> {

    private static final Predicate<Class<?>> MISUSES = Types.extending(
            "org.springframework.data.core.PropertyReferenceException",
            "org.springframework.data.mapping.PropertyReferenceException",
            "org.springframework.dao.InvalidDataAccessApiUsageException",
            "org.springframework.dao.InvalidDataAccessResourceUsageException");

    /** Spring Data and Hibernate; then H2, PostgreSQL and MySQL, as R2DBC and native queries pass the name on. */
    private static final Pattern UNKNOWN = Pattern.compile("(?:No property|Could not resolve attribute"
            + "|Could not interpret (?:path expression|attribute)|(?<!\\w)[Cc]olumn) ['\"]?([\\p{L}\\p{N}_.$]+)");

    private static final Pattern NO_PATH =
            Pattern.compile("[^\\p{L}\\p{N}_.$]|(^|\\.)[_\\d]*(\\.|$)|(^|\\.)\\d|_(\\.|$)");
    private static final Pattern SORTING = Pattern.compile("Sort|PropertyPath|OrderBy");
    private static final Set<String> MODIFIERS = Set.of("", "asc", "desc", "ignorecase");
    private static final int LARGEST_PAGE = 2_000;

    private final Supplier<@Nullable Environment> settings;

    Paging(BeanFactory beans) {
        this.settings = () -> beans.getBeanProvider(Environment.class).getIfUnique();
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        FailedRequest request = Deciding.request();
        if (request == null
                || !(MISUSES.test(error.getClass())
                        || (error instanceof IllegalArgumentException
                                && Frames.include(error, "org.springframework.data.")))) {
            return Optional.empty();
        }
        List<Violation> violations = new ArrayList<>();
        request.query().forEach((name, values) -> {
            if (isNamed(name, "sort.sort-parameter", "sort", "order")
                    && properties(values).anyMatch(property -> explains(property, error))) {
                violations.add(Violation.parameter(name, "unknown_property", "is not a property to sort by"));
            } else if (isNamed(name, "pageable.page-parameter", "page") && overflows(values, error)) {
                violations.add(Violation.parameter(name, "max", "is too large"));
            }
        });
        return violations.isEmpty() ? Optional.empty() : Optional.of(InvalidInput.of(violations));
    }

    /** A qualifier or a prefix may come before the name, and an application may read a parameter of its own. */
    private boolean isNamed(String parameter, String key, String... usual) {
        String name = parameter.toLowerCase(Locale.ROOT);
        return Arrays.stream(usual).anyMatch(name::contains) || parameter.endsWith(setting(key, usual[0]));
    }

    private String setting(String key, String fallback) {
        Environment environment = settings.get();
        return environment != null ? environment.getProperty("spring.data.web." + key, fallback) : fallback;
    }

    private static Stream<String> properties(List<String> values) {
        return values.stream()
                .filter(Objects::nonNull)
                .flatMap(value -> Arrays.stream(value.split(",", -1)))
                .filter(part -> !MODIFIERS.contains(part.toLowerCase(Locale.ROOT)));
    }

    private static boolean explains(String property, Throwable error) {
        if (NO_PATH.matcher(property).find()) {
            return Causes.any(
                    error,
                    link -> String.valueOf(link.getMessage()).contains(property)
                            || Frames.of(link)
                                    .anyMatch(frame -> SORTING.matcher(frame.getClassName())
                                            .find()));
        }
        return Causes.any(error, link -> {
            String message = String.valueOf(link.getMessage());
            Matcher unknown = UNKNOWN.matcher(message);
            return unknown.find()
                    && isPartOf(property, StringUtils.unqualify(unknown.group(1)), message.contains("Traversed path"));
        });
    }

    /** Of {@code ownerNmae}, Spring Data reports only the part that follows a property which it knows. */
    private static boolean isPartOf(String property, String unknown, boolean remainder) {
        String wanted = letters(unknown);
        return Stream.concat(Arrays.stream(property.split("\\.", -1)), Arrays.stream(property.split("[._]", -1)))
                .map(Paging::letters)
                .anyMatch(step -> remainder ? step.endsWith(wanted) : step.equals(wanted));
    }

    private static String letters(String name) {
        return name.replace("_", "").toLowerCase(Locale.ROOT);
    }

    private boolean overflows(List<String> values, Throwable error) {
        long size = Math.max(LARGEST_PAGE, number(setting("pageable.max-page-size", "")));
        return String.valueOf(error.getMessage()).startsWith("Page offset exceeds")
                && values.stream().anyMatch(page -> number(page) * size > Integer.MAX_VALUE);
    }

    private static int number(@Nullable String text) {
        try {
            return Integer.parseInt(String.valueOf(text).strip());
        } catch (NumberFormatException none) {
            return 0;
        }
    }
}
