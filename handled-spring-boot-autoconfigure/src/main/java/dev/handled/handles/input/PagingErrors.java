package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.metamodel.Attribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Maps a sort or page parameter that Spring Data rejected. A {@code Sort} that the application builds fails with the
 * same exceptions, so the failure is a client error only if the request asked for that sort or page.
 */
final class PagingErrors implements Handle<Problem> {

    private static final Predicate<Class<?>> MISUSES = OptionalTypes.extending(
            "org.springframework.data.core.PropertyReferenceException",
            "org.springframework.data.mapping.PropertyReferenceException",
            "org.springframework.data.jpa.repository.query.BadJpqlGrammarException",
            "org.springframework.dao.InvalidDataAccessApiUsageException",
            "org.springframework.dao.InvalidDataAccessResourceUsageException");

    /** Matches Spring Data's parameter name, with or without a qualifier, and common custom names. */
    private static final Pattern SORT =
            Pattern.compile("(?i)(.*[_.-])?(sort|order)(ing|[_-]?(by|field|property|column|key))?");

    private static final Pattern PAGE = Pattern.compile("(?i)(.*[_.-])?page[_-]?(no|num|number|index)?");
    private static final boolean JPA =
            ClassUtils.isPresent("jakarta.persistence.PersistenceException", PagingErrors.class.getClassLoader());

    /** Spring Data accepts the direction and {@code ignorecase} only at the end, and in this order. */
    private static final Pattern MODIFIERS = Pattern.compile("(?i)((^|,)(asc|desc))?(,ignorecase)?,?$");

    private static final int LARGEST_PAGE = 2_000;

    private final Supplier<@Nullable Environment> settings;

    private final Function<String, Stream<Class<?>>> types;

    private final ViolationLocator inputs;

    PagingErrors(BeanFactory beans, ViolationLocator inputs) {
        this.inputs = inputs;
        this.types = name -> JPA ? Entities.typesOf(name, beans) : Stream.empty();
        this.settings = () -> beans.getBeanProvider(Environment.class).getIfUnique();
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        FailedRequest request = FailedRequestHolder.request();
        if (request == null
                || !(MISUSES.test(error.getClass())
                        || ((error instanceof IllegalArgumentException
                                        || error instanceof UnsupportedOperationException)
                                && StackFrames.include(error, "org.springframework.data.")))) {
            return Optional.empty();
        }
        List<Violation> violations = new ArrayList<>();
        request.query().forEach((name, values) -> {
            if (isNamed(name, SORT, "sort.sort-parameter") && sorts(values).anyMatch(sort -> sort.explains(error))) {
                violations.add(inputs.texts().violation(Violation.In.PARAMETER, name, InputText.UNKNOWN_SORT));
            } else if (isNamed(name, PAGE, "pageable.page-parameter") && overflows(values, error)) {
                violations.add(inputs.texts().violation(Violation.In.PARAMETER, name, InputText.PAGE_TOO_LARGE));
            }
        });
        return violations.isEmpty() ? Optional.empty() : Optional.of(InvalidInput.of(violations));
    }

    private boolean isNamed(String parameter, Pattern usual, String key) {
        return usual.matcher(parameter).matches() || (!setting(key).isEmpty() && parameter.endsWith(setting(key)));
    }

    private String setting(String key) {
        Environment environment = settings.get();
        return environment != null ? environment.getProperty("spring.data.web." + key, "") : "";
    }

    private Stream<RequestedSort> sorts(List<String> values) {
        return values.stream()
                .filter(Objects::nonNull)
                .flatMap(value -> Arrays.stream(
                                MODIFIERS.matcher(value).replaceFirst("").split(",", -1))
                        .filter(part -> !part.isEmpty())
                        .map(property -> new RequestedSort(
                                property, StringUtils.endsWithIgnoreCase(value, ",ignorecase"), types)));
    }

    private boolean overflows(List<String> values, Throwable error) {
        long size = Math.max(LARGEST_PAGE, number(setting("pageable.max-page-size")));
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

    /** Loaded only where JPA is present. */
    private static final class Entities {

        static Stream<Class<?>> typesOf(String name, BeanFactory beans) {
            return beans.getBeanProvider(EntityManagerFactory.class).stream()
                    .flatMap(factory -> factory.getMetamodel().getManagedTypes().stream())
                    .flatMap(type -> type.getAttributes().stream())
                    .filter(attribute -> attribute.getName().equals(name))
                    .<Class<?>>map(Attribute::getJavaType);
        }
    }
}
