package dev.handled.handles.upstream;

import dev.handled.Handleable;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.ProblemFamilies;
import dev.handled.internal.model.RelayedFields;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.spring.ErrorResponses;
import dev.handled.internal.spring.InputErrors;
import dev.handled.internal.text.GrpcReasons;
import dev.handled.property.Extension;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamProblem;
import dev.handled.property.Violation;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * A parsed upstream problem. It keeps the raw JSON too, so that a number can be read into its target type without
 * losing precision.
 */
record DefaultUpstreamProblem(
        int status,
        String json,
        Map<String, Object> members,
        boolean upperSnakeCase,
        ExtensionSelector selector,
        Supplier<JsonMapper> mapper,
        ProblemFamilies families)
        implements UpstreamProblem {

    private static final Map<String, Violation.In> PLACES = new TreeMap<>(
            Map.of("pointer", Violation.In.BODY, "parameter", Violation.In.PARAMETER, "header", Violation.In.HEADER));

    /** The names of the types whose missing fields have been logged. */
    private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

    private static final Map<Class<?>, Object> EMPTY = Map.of(
            Optional.class,
            Optional.empty(),
            OptionalInt.class,
            OptionalInt.empty(),
            OptionalLong.class,
            OptionalLong.empty(),
            OptionalDouble.class,
            OptionalDouble.empty());

    @Override
    public List<Violation> violations() {
        return members.get("errors") instanceof List<?> entries
                ? entries.stream().flatMap(entry -> violation(entry).stream()).toList()
                : List.of();
    }

    private static Optional<Violation> violation(@Nullable Object entry) {
        if (!(entry instanceof Map<?, ?> fields) || !(fields.get("detail") instanceof String detail)) {
            return Optional.empty();
        }
        String code = fields.get("code") instanceof String sent && !sent.isBlank() ? sent : "invalid";
        for (Map.Entry<String, Violation.In> place : PLACES.entrySet()) {
            if (fields.get(place.getKey()) instanceof String sent) {
                boolean pointer = place.getValue() == Violation.In.BODY;
                String name =
                        pointer && sent.startsWith("#") ? sent.substring(1) : sent; // as in RFC 9457's own example
                return pointer && !name.isEmpty() && !name.startsWith("/")
                        ? Optional.empty()
                        : Optional.of(new Violation(place.getValue(), name, code, detail));
            }
        }
        return Optional.empty();
    }

    @Override
    public Problem toProblem() {
        return relayed(selector::ofTheError);
    }

    @Override
    public Problem toProblem(Collection<String> fields) {
        Assert.notNull(fields, "'fields' must not be null");
        return relayed(received -> selector.named(fields, received));
    }

    private Problem relayed(Function<Map<String, Object>, List<Extension>> selection) {
        Problem problem =
                Problem.of(status >= 400 && status <= 599 ? status : 502).with(RetrySignal.RELAYED);
        if (members.get("code") != null && StringUtils.hasText(String.valueOf(members.get("code")))) {
            problem = problem.code(String.valueOf(members.get("code")));
        }
        if (members.get("title") instanceof String title
                && !title.isBlank()
                && !title.equals(ErrorResponses.titleOf(status))) {
            problem = problem.title(title);
        }
        problem = problem.message(members.get("detail") instanceof String detail ? detail : null);
        List<Object> errors = relayedErrors();
        Map<String, Object> fields = UpstreamProblemReader.exactly(json);
        List<Extension> extensions = new ArrayList<>();
        if (errors.isEmpty()
                && fields.get("errors") != null) { // the application's own errors, which are not violations
            extensions.add(new Extension("errors", fields.get("errors")));
        }
        extensions.addAll(selection.apply(fields));
        int omitted = members.get("errorsOmitted") instanceof Integer count ? Math.max(0, count) : 0;
        return problem.with((Handleable) () -> errors)
                .with((Handleable) () -> extensions)
                .with(new RelayedFields(extensions, omitted));
    }

    /** Returns each violation, followed by what it says about the values that are accepted. */
    private List<Object> relayedErrors() {
        List<Object> properties = new ArrayList<>();
        for (Object entry : members.get("errors") instanceof List<?> entries ? entries : List.of()) {
            violation(entry).ifPresent(violation -> {
                Map<String, Object> accepted = new LinkedHashMap<>();
                for (String name : List.of("allowed", "format", "min", "max")) {
                    Optional.ofNullable(((Map<?, ?>) entry).get(name)).ifPresent(value -> accepted.put(name, value));
                }
                properties.addAll(List.of(violation, InputErrors.with(InputErrors.of(violation, null), accepted)));
            });
        }
        return properties;
    }

    @Override
    public <T> Optional<T> as(Class<T> type) {
        Assert.notNull(type, "'type' must not be null");
        List<Object> fitting = families.casesOf(type).stream()
                .filter(declared -> hasCode(declared.code()))
                .flatMap(declared -> rebuilt(declared).stream())
                .toList();
        return fitting.size() == 1 ? Optional.of(type.cast(fitting.get(0))) : Optional.empty();
    }

    private boolean hasCode(String code) {
        return members.get("code") instanceof String sent
                && (sent.equals(code) || (upperSnakeCase && sent.equals(GrpcReasons.of(code))));
    }

    private Optional<Object> rebuilt(DefaultProblemType<?> declared) {
        Class<?> type = declared.errorType();
        if (type.isEnum()) {
            return Arrays.<Object>stream(type.getEnumConstants())
                    .filter(constant -> ((Enum<?>) constant).name().equals(declared.constant()))
                    .findFirst();
        }
        RecordComponent[] components = type.getRecordComponents();
        if (!declared.accessors().isEmpty()
                && Collections.disjoint(declared.accessors().keySet(), members.keySet())) {
            warnOfMissingFields(declared, declared.accessors().keySet());
        }
        @Nullable Object[] values = new Object[components.length];
        try {
            for (int i = 0; i < values.length; i++) {
                RecordComponent component = components[i];
                boolean isField = declared.accessors().containsKey(component.getName());
                if (isField && members.get(component.getName()) != null) {
                    values[i] = mapper.get()
                            .readerFor(mapper.get().constructType(component.getGenericType()))
                            .at("/" + component.getName())
                            .readValue(json);
                } else if (isField && component.getType().isPrimitive()) {
                    warnOfMissingFields(declared, List.of(component.getName()));
                    return Optional.empty();
                } else {
                    values[i] = EMPTY.get(component.getType());
                }
            }
            Class<?>[] types =
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
            return Optional.of(BeanUtils.instantiateClass(type.getDeclaredConstructor(types), values));
        } catch (NoSuchMethodException | RuntimeException doesNotFit) {
            return Optional.empty();
        }
    }

    /** One missing field may only have been null. If all are missing, or a primitive, an envelope has probably dropped them. */
    private static void warnOfMissingFields(DefaultProblemType<?> declared, Collection<String> names) {
        if (WARNED.add(declared.errorType().getName())) {
            LogFactory.getLog(UpstreamProblem.class)
                    .warn("A called service sent '" + declared.code() + "' without the fields " + names + " of "
                            + declared.errorType().getName()
                            + ". They are left null; if one is a primitive, the typed error cannot be built. If that service has an envelope,"
                            + " it must carry them, and your UpstreamFormat must return them. This is logged once.");
        }
    }

    /** Omits the content, so that another service's response body stays out of explanations and logs. */
    @Override
    public String toString() {
        return "UpstreamProblem[" + members.size() + " members]";
    }
}
