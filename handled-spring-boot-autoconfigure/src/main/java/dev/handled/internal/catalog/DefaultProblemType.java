package dev.handled.internal.catalog;

import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.catalog.ProblemType;
import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.ErrorStatuses;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.model.MessageKey;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.ValueHandle;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorCode;
import dev.handled.property.Extension;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;

/**
 * A declared problem, whether it comes from a {@code ProblemType} bean, an {@code @AsProblem} or a mapping.
 *
 * @param origin identifies the declaration in configuration error messages
 * @param constant the name of the enum constant that the declaration is limited to, if any
 * @param status 0 for a mapping that sets no status
 * @param fixed the properties that are the same for every occurrence
 */
public record DefaultProblemType<E>(
        String origin,
        Class<E> errorType,
        @Nullable String constant,
        int status,
        List<Object> fixed,
        Optional<String> message,
        Optional<String> description,
        Map<String, Method> accessors)
        implements ProblemType<E>, ValueHandle {

    /** The prefix of every mapping's name. */
    static final String MAPPINGS = "handled.mappings";

    public static <E> DefaultProblemType<E> of(String origin, Class<E> errorType, int status, List<Object> fixed) {
        if (errorType == Object.class) {
            throw new InvalidConfigurationException(
                    origin + " would treat every value as an error.", "Name the error's own type.");
        }
        return new DefaultProblemType<>(
                origin, errorType, null, status, List.copyOf(fixed), Optional.empty(), Optional.empty(), Map.of());
    }

    /** Declares an exact status, which must be a 4xx or 5xx. */
    public static <E> DefaultProblemType<E> withStatus(String origin, Class<E> errorType, int status) {
        if (status < 400 || status > 599) {
            throw new InvalidConfigurationException(
                    origin + " has the status " + status + ", which is not an error status.",
                    "Use an HTTP status from 400 to 599.");
        }
        return of(origin, errorType, status, List.of(ErrorStatuses.property(status)));
    }

    public boolean isOfAnEnumBean() {
        return origin.startsWith(DefaultProblemEnum.ORIGIN);
    }

    /** Whether this is one of the {@link BuiltInCodes}, even under another code. */
    public boolean isBuiltIn() {
        return origin.equals(BuiltInCodes.ORIGIN);
    }

    boolean isMapping() {
        return origin.startsWith(MAPPINGS);
    }

    DefaultProblemType<E> forConstant(@Nullable String name) {
        return new DefaultProblemType<>(origin, errorType, name, status, fixed, message, description, accessors);
    }

    @Override
    public DefaultProblemType<E> code(String code) {
        return with(new ErrorCode(code));
    }

    @Override
    public String code() {
        return declaredCode().orElseGet(() -> outcome().code());
    }

    /** Marks a problem whose code is not its own, but stands for a built-in one. */
    private record BuiltInCode(String value) {}

    DefaultProblemType<E> renamed(String builtInCode, String code) {
        DefaultProblemType<E> renamed = code(code).with(new BuiltInCode(builtInCode));
        return message.isPresent() ? renamed.marked(Mark.OWN_MESSAGE) : renamed;
    }

    /** Returns the code before {@code handled.codes} applies, unless the problem has a code of its own. */
    public Optional<String> builtInCode() {
        return first(BuiltInCode.class)
                .map(BuiltInCode::value)
                .or(() -> declaredCode().isPresent() ? Optional.empty() : Optional.of(code()));
    }

    /** What only the documents need to know. */
    private enum Mark {
        /** The problem is sent for one of Spring's exceptions for invalid input. */
        FOR_INPUT,
        /** The constant's exception supplies the arguments of the message. */
        ARGUMENTS,
        /** The problem is a called service's, and has fields of that service's response. */
        RELAYED,
        /** The problem had a message before it was renamed. */
        OWN_MESSAGE
    }

    private DefaultProblemType<E> marked(Mark mark) {
        List<Object> all = Stream.concat(fixed.stream(), Stream.of(mark)).toList();
        return new DefaultProblemType<>(origin, errorType, constant, status, all, message, description, accessors);
    }

    public DefaultProblemType<E> forInput() {
        return marked(Mark.FOR_INPUT);
    }

    public DefaultProblemType<E> relayed() {
        return marked(Mark.RELAYED);
    }

    boolean isRelayed() {
        return fixed.contains(Mark.RELAYED);
    }

    DefaultProblemType<E> withArguments() {
        return marked(Mark.ARGUMENTS);
    }

    /** Whether the named placeholders of the message are filled from a map, whose entries are also sent as JSON fields. */
    public boolean takesArguments() {
        return fixed.contains(Mark.ARGUMENTS);
    }

    public List<String> argumentNames() {
        return takesArguments() ? message.map(MessagePlaceholders::in).orElse(List.of()) : List.of();
    }

    /** Whether a translation for the new code must not replace the message. */
    public boolean keptItsMessage() {
        return fixed.contains(Mark.OWN_MESSAGE);
    }

    /** Whether responses have the {@code errors} field. */
    public boolean listsErrors() {
        return builtInCode().orElseGet(this::code).equals(BuiltInCodes.INVALID_INPUT)
                || (fixed.contains(Mark.FOR_INPUT) && (status == 400 || status == 422));
    }

    Optional<String> declaredCode() {
        return first(ErrorCode.class).map(ErrorCode::value);
    }

    @Override
    public DefaultProblemType<E> title(String title) {
        Assert.hasText(title, "'title' must not be blank");
        if (!MessagePlaceholders.in(title).isEmpty()) {
            throw new InvalidConfigurationException(
                    origin + " has a placeholder in its title, which is the same for every occurrence.",
                    "Move it to the message.");
        }
        return with(new ProblemTitle(title));
    }

    @Override
    public Optional<String> title() {
        return first(ProblemTitle.class).map(ProblemTitle::value);
    }

    @Override
    public DefaultProblemType<E> message(String text) {
        Assert.notNull(text, "'message' must not be null");
        return plainMessage(text).members(MessagePlaceholders.in(text).toArray(String[]::new));
    }

    @Override
    public DefaultProblemType<E> exposeMessage() {
        if (!Throwable.class.isAssignableFrom(errorType)) {
            throw new InvalidConfigurationException(
                    origin + " exposes the message of a type that is not an exception.",
                    "Declare a message with placeholders instead.");
        }
        return with(ExposedMessage.OWN);
    }

    /** Returns the key of the message in the application's {@code MessageSource}, if one is declared. */
    public Optional<String> messageKey() {
        return first(MessageKey.class).map(MessageKey::value);
    }

    /** Sets the message without adding JSON fields: only names that are declared separately act as placeholders. */
    public DefaultProblemType<E> plainMessage(String text) {
        return new DefaultProblemType<>(
                origin, errorType, constant, status, fixed, Optional.of(text), description, accessors);
    }

    @Override
    public DefaultProblemType<E> description(String text) {
        return new DefaultProblemType<>(
                origin, errorType, constant, status, fixed, message, Optional.of(text), accessors);
    }

    @Override
    public DefaultProblemType<E> members(String... names) {
        Map<String, Method> all = new LinkedHashMap<>(accessors);
        for (String name : names) {
            all.put(name, AccessorLookup.of(name, errorType, origin));
        }
        return new DefaultProblemType<>(
                origin, errorType, constant, status, fixed, message, description, Collections.unmodifiableMap(all));
    }

    @Override
    public List<String> memberNames() {
        return List.copyOf(accessors.keySet());
    }

    /** Returns the type of each JSON field. */
    public Map<String, ResolvableType> memberTypes() {
        Map<String, ResolvableType> types = new LinkedHashMap<>();
        accessors.forEach((name, accessor) ->
                types.put(name, JsonType.sentAs(ResolvableType.forMethodReturnType(accessor, errorType))));
        return types;
    }

    DefaultProblemType<E> with(Object property) {
        List<Object> all = Stream.concat(
                        fixed.stream().filter(old -> old.getClass() != property.getClass()), Stream.of(property))
                .toList();
        return new DefaultProblemType<>(origin, errorType, constant, status, all, message, description, accessors);
    }

    private <T> Optional<T> first(Class<T> type) {
        return fixed.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /**
     * Merges this declaration with one of lower precedence, which supplies only the values that this one leaves unset.
     */
    <S> DefaultProblemType<S> over(DefaultProblemType<?> later, Class<S> type) {
        Stream<Object> rest = later.fixed.stream()
                .filter(property -> status == 0 || property instanceof ErrorCode || property instanceof ProblemTitle);
        Map<String, Method> members = new LinkedHashMap<>(accessors);
        later.accessors.forEach(members::putIfAbsent);
        return new DefaultProblemType<>(
                origin,
                type,
                constant != null ? constant : later.constant,
                status != 0 ? status : later.status,
                Stream.concat(fixed.stream(), rest).toList(),
                message.or(later::message),
                description.or(later::description),
                members);
    }

    /** Computes the outcome as for a real error, but without the values that are read from an error instance. */
    public Outcome outcome() {
        return Outcome.of(HandleRegistry.builder().build(), (Handleable) () -> fixed);
    }

    /** Returns the fixed properties, plus the JSON fields and the message for this error instance. */
    public List<Object> properties(Object error) {
        List<Object> properties = new ArrayList<>(fixed);
        Map<String, @Nullable Object> values = new HashMap<>();
        accessors.forEach((name, accessor) -> {
            Object value = read(accessor, error);
            values.put(name, value);
            properties.add(value != null ? new Extension(name, value) : new AbsentField(name));
        });
        String own = properties.remove(ExposedMessage.OWN) ? ExposedMessage.of(error) : null;
        Optional.ofNullable(own)
                .or(() -> message.map(text -> values.isEmpty() ? text : MessagePlaceholders.fill(text, values)))
                .ifPresent(text -> properties.add(new PublicMessage(text)));
        return properties;
    }

    private static @Nullable Object read(Method accessor, Object error) {
        try {
            return MessagePlaceholders.present(accessor.invoke(error));
        } catch (ReflectiveOperationException | RuntimeException fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(error),
                    error.getClass().getName() + "." + accessor.getName() + "()",
                    Objects.requireNonNullElse(fault.getCause(), fault));
            return null;
        }
    }

    @Override
    public boolean covers(Class<?> type) {
        return errorType.isAssignableFrom(type);
    }

    @Override
    public @Nullable Problem answer(Object error) {
        if (!errorType.isInstance(error)
                || (constant != null && !((Enum<?>) error).name().equals(constant))) {
            return null;
        }
        return toProblem(properties(error));
    }

    /** The first property of a declaration that has a status is that status, or its kind. */
    static Problem toProblem(List<Object> properties) {
        Problem problem = Problem.of((Serializable) properties.get(0));
        for (Object property : properties.subList(1, properties.size())) {
            problem = problem.with(property);
        }
        return problem;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        return Optional.ofNullable(answer(error));
    }

    @Override
    public String toString() {
        return "ProblemType[" + errorType.getName() + (constant != null ? "." + constant : "") + ": " + status + " "
                + code() + "]";
    }
}
