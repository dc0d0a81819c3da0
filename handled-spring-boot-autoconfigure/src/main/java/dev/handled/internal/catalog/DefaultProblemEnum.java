package dev.handled.internal.catalog;

import dev.handled.catalog.ProblemEnum;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.model.MessageKey;
import dev.handled.internal.model.MessageWarning;
import dev.handled.internal.model.ValueHandle;
import dev.handled.internal.spring.MessageValues;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The declared problems of an enum's constants, and the exceptions that carry them.
 *
 * @param constants the constants that have an error status, in their order
 */
public record DefaultProblemEnum<E extends Enum<E>, X extends Throwable>(
        Class<E> type, Map<E, DefaultProblemType<E>> constants, List<EnumCarrier> carriers, boolean exposesMessage)
        implements ProblemEnum<E, X>, ValueHandle {

    /** The start of each constant's origin. */
    static final String ORIGIN = "The ProblemEnum of ";

    public static <E extends Enum<E>> DefaultProblemEnum<E, Throwable> of(
            Class<E> type, ToIntFunction<? super E> status) {
        Map<E, DefaultProblemType<E>> constants = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            String origin = ORIGIN + type.getName() + "." + constant.name();
            int number = status.applyAsInt(constant);
            if (number >= 100 && number < 400) {
                LogFactory.getLog(ProblemEnum.class)
                        .info(origin + " is left out, because " + number + " is not an error status.");
            } else {
                constants.put(
                        constant,
                        DefaultProblemType.withStatus(origin, type, number)
                                .code(constant.name())
                                .forConstant(constant.name()));
            }
        }
        return new DefaultProblemEnum<>(type, constants, List.of(), false);
    }

    @Override
    public ProblemEnum<E, X> code(Function<? super E, ?> code) {
        return with(code, DefaultProblemType::code);
    }

    @Override
    public ProblemEnum<E, X> title(Function<? super E, ? extends @Nullable String> title) {
        return with(title, DefaultProblemType::title);
    }

    @Override
    public ProblemEnum<E, X> description(Function<? super E, ? extends @Nullable String> description) {
        return with(description, DefaultProblemType::description);
    }

    @Override
    public ProblemEnum<E, X> message(Function<? super E, ? extends @Nullable String> message) {
        return with(message, DefaultProblemType::plainMessage);
    }

    @Override
    public ProblemEnum<E, X> messageKey(Function<? super E, ? extends @Nullable String> key) {
        return with(key, (declared, text) -> declared.with(new MessageKey(text)));
    }

    private ProblemEnum<E, X> with(
            Function<? super E, ?> getter, BiFunction<DefaultProblemType<E>, String, DefaultProblemType<E>> setter) {
        Map<E, DefaultProblemType<E>> changed = new LinkedHashMap<>(constants);
        changed.replaceAll((constant, declared) -> {
            String text = Objects.toString(getter.apply(constant), "");
            return text.isBlank() ? declared : setter.apply(declared, text);
        });
        return new DefaultProblemEnum<>(type, changed, carriers, exposesMessage);
    }

    @Override
    public ProblemEnum<E, X> exposeMessage() {
        return new DefaultProblemEnum<>(type, constants, carriers, true);
    }

    @Override
    public <T extends Throwable> ProblemEnum<E, T> carriedBy(Class<T> exception, Function<? super T, ?> constant) {
        Assert.notNull(exception, "'exception' must not be null");
        Assert.notNull(constant, "'constant' must not be null");
        List<EnumCarrier> more = new ArrayList<>(carriers);
        more.add(new EnumCarrier(exception, error -> constant.apply(exception.cast(error)), null, null));
        return new DefaultProblemEnum<>(type, constants, more, exposesMessage);
    }

    @Override
    public ProblemEnum<E, X> sentFor(Class<? extends Throwable> exception, E constant) {
        Assert.notNull(exception, "'exception' must not be null");
        Assert.notNull(constant, "'constant' must not be null");
        if (!constants.containsKey(constant)) {
            throw new InvalidConfigurationException(
                    ORIGIN + type.getName() + " sends " + constant.name() + " for " + exception.getSimpleName()
                            + ", but that constant has no error status.",
                    "Name a constant whose status is from 400 to 599.");
        }
        // It goes before its superclasses, and the last of carriedBy stays last, for arguments(..).
        List<EnumCarrier> more = new ArrayList<>(carriers);
        int at = (int) more.stream()
                .takeWhile(other -> other.fixed() != null && !other.type().isAssignableFrom(exception))
                .count();
        more.add(at, new EnumCarrier(exception, error -> constant, null, constant));
        return new DefaultProblemEnum<>(type, constants, more, exposesMessage);
    }

    /** Returns the constant that is sent for every exception of this class, if there is one. */
    Optional<DefaultProblemType<?>> sentFor(Class<?> exception) {
        return carriers.stream()
                .filter(carrier -> carrier.fixed() != null && carrier.type().isAssignableFrom(exception))
                .findFirst()
                .map(carrier -> constants.get(carrier.fixed()));
    }

    @Override
    @SuppressWarnings("unchecked") // X is the type of the last carrier
    public ProblemEnum<E, X> arguments(Function<? super X, ?> arguments) {
        Assert.notNull(arguments, "'arguments' must not be null");
        if (carriers.stream().allMatch(carrier -> carrier.fixed() != null)) {
            throw new InvalidConfigurationException(
                    ORIGIN + type.getName() + " has arguments, but no exception to read them from.",
                    "Call carriedBy(..) first.");
        }
        List<EnumCarrier> changed = new ArrayList<>(carriers);
        EnumCarrier last = changed.remove(changed.size() - 1);
        changed.add(new EnumCarrier(last.type(), last.constant(), error -> arguments.apply((X) error), null));
        return new DefaultProblemEnum<>(type, constants, changed, exposesMessage);
    }

    List<DefaultProblemType<?>> declared() {
        return constants.values().stream()
                .<DefaultProblemType<?>>map(each -> hasArguments() ? each.withArguments() : each)
                .toList();
    }

    boolean hasArguments() {
        return carriers.stream().anyMatch(carrier -> carrier.arguments() != null);
    }

    /** As for {@code @AsProblem}, the errors have no common type. */
    @Override
    public Class<?> errorType() {
        return Object.class;
    }

    @Override
    public boolean covers(Class<?> errorType) {
        return type.isAssignableFrom(errorType)
                || carriers.stream().anyMatch(carrier -> carrier.type().isAssignableFrom(errorType));
    }

    @Override
    public @Nullable Problem answer(Object error) {
        if (type.isInstance(error)) {
            return problem(error, error, List.of());
        }
        for (EnumCarrier carrier : carriers) {
            Object constant = carrier.constantIn(error);
            if (type.isInstance(constant)) {
                // The message of an exception that does not know the enum, such as Spring's, is never exposed.
                return problem(constant, carrier.fixed() != null ? constant : error, carrier.argumentsIn(error));
            }
        }
        return null;
    }

    private @Nullable Problem problem(Object constant, Object error, List<Object> arguments) {
        DefaultProblemType<E> declared = constants.get(type.cast(constant));
        if (declared == null) {
            return null;
        }
        List<Object> properties = new ArrayList<>(declared.fixed());
        properties.addAll(arguments);
        String own = exposesMessage ? ExposedMessage.of(error) : null;
        if (own != null) {
            properties.removeIf(MessageKey.class::isInstance);
            properties.add(new PublicMessage(own));
        } else {
            declared.message()
                    .map(text -> hasArguments()
                            ? MessagePlaceholders.fillFrom(
                                    text,
                                    MessageValues.in(arguments),
                                    unfilled -> unknown(unfilled, declared, properties))
                            : text)
                    .ifPresent(text -> properties.add(new PublicMessage(text)));
        }
        return DefaultProblemType.toProblem(properties);
    }

    private String unknown(String placeholder, DefaultProblemType<E> declared, List<Object> properties) {
        String carrier = carriers.stream()
                .filter(each -> each.arguments() != null)
                .findFirst()
                .orElseThrow()
                .type()
                .getSimpleName();
        properties.add(new MessageWarning(declared.origin() + " has the placeholder " + placeholder
                + " in its message, but came without that argument, so the client sees '" + MessagePlaceholders.UNKNOWN
                + "'. Throw or return it inside a " + carrier + " that has the argument"));
        return MessagePlaceholders.UNKNOWN;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        return Optional.ofNullable(answer(error));
    }

    @Override
    public String toString() {
        return "ProblemEnum[" + type.getName() + "]";
    }
}
