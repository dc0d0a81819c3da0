package dev.handled.internal.catalog;

import dev.handled.HandleRegistry;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.catalog.ProblemType;
import dev.handled.internal.model.InvalidConfigurationException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Collects the declared problems once all singletons exist, and fails start-up if any are invalid or conflict. */
public final class DefaultProblemCatalog implements ProblemCatalog, SmartInitializingSingleton {

    private final Supplier<List<DefaultProblemType<?>>> allConfigured;
    private final Supplier<List<DefaultProblemType<?>>> configured;
    private final Supplier<List<DefaultProblemType<?>>> annotated;
    private final ProblemClassScanner scan;
    private final HandleRegistry registry;

    /** The supplier returns the {@code ProblemType} beans and the mappings, in order of precedence. */
    public DefaultProblemCatalog(
            Supplier<List<DefaultProblemType<?>>> configured,
            HandleRegistry registry,
            ConfigurableApplicationContext context) {
        // A custom HandleRegistry bean may not contain these declarations.
        this.configured = SingletonSupplier.of(() -> configured.get().stream()
                .filter(each -> registry.sources().stream().anyMatch(source -> source.errorType() == each.errorType()))
                .toList());
        this.allConfigured = configured;
        this.registry = registry;
        this.scan = new ProblemClassScanner(context);
        this.annotated = SingletonSupplier.of(() -> scan.annotated(context.getBeanFactory()).stream()
                .flatMap(type -> AsProblemHandle.strictly(type).stream())
                .toList());
    }

    @Override
    public void afterSingletonsInstantiated() {
        List<DefaultProblemType<?>> coded = Stream.concat(allConfigured.get().stream(), annotated.get().stream())
                .filter(each -> each.status() != 0 && each.declaredCode().isPresent())
                .toList();
        Map<String, DefaultProblemType<?>> byCode = new HashMap<>();
        if (!coded.isEmpty()) {
            BuiltInCodes.all().forEach(builtIn -> byCode.put(builtIn.code(), builtIn));
        }
        for (DefaultProblemType<?> declared : coded) {
            DefaultProblemType<?> earlier = byCode.putIfAbsent(declared.code(), declared);
            if (earlier != null && earlier.status() != declared.status()) {
                reportConflict(declared, earlier);
            }
        }
    }

    /**
     * Rejects a code that has two statuses. Mappings without a title, description or JSON fields only get a warning.
     */
    private static void reportConflict(DefaultProblemType<?> declared, DefaultProblemType<?> earlier) {
        InvalidConfigurationException mistake = new InvalidConfigurationException(
                declared.origin() + " gives the code '" + declared.code() + "' the status " + declared.status()
                        + ", but " + StringUtils.uncapitalize(earlier.origin()) + " gives it " + earlier.status() + ".",
                "Give one of them another code, or both the same status.");
        if (!isBareMapping(declared) || !(isBareMapping(earlier) || earlier.errorType() == Throwable.class)) {
            throw mistake;
        }
        LogFactory.getLog(ProblemCatalog.class).warn(mistake.getMessage());
    }

    private static boolean isBareMapping(DefaultProblemType<?> declared) {
        return declared.isMapping()
                && declared.title().isEmpty()
                && declared.description().isEmpty()
                && declared.memberNames().isEmpty();
    }

    private Stream<DefaultProblemType<?>> all() {
        return Stream.concat(configured.get().stream(), annotated.get().stream());
    }

    @Override
    public List<ProblemType<?>> types() {
        return List.copyOf(declared());
    }

    public List<DefaultProblemType<?>> declared() {
        return all().map(DefaultProblemType::errorType)
                .distinct()
                .flatMap(type -> answering(type).stream())
                .toList();
    }

    /**
     * Returns the effective declaration for exactly this class, or one for each constant of an enum. The list is empty
     * if no declaration sets a status.
     */
    public List<DefaultProblemType<?>> answering(Class<?> type) {
        return answering(type, List.of());
    }

    /**
     * The fallback stands for a built-in handle's result. It applies if the class has no {@code @AsProblem} and no bean
     * or mapping sets a status.
     */
    public List<DefaultProblemType<?>> answering(Class<?> type, List<DefaultProblemType<?>> fallback) {
        DefaultProblemType<?> ahead = merged(
                Stream.concat(
                                configured.get().stream().filter(each -> !each.isMapping() && each.covers(type)),
                                nearestMapping(type).stream())
                        .toList(),
                type);
        List<DefaultProblemType<?>> last = new AsProblemHandle().covers(type)
                ? AsProblemHandle.leniently(type)
                : ahead.status() == 0 ? fallback : List.of();
        Stream<DefaultProblemType<?>> all =
                last.isEmpty() ? Stream.of(ahead) : last.stream().map(own -> ahead.over(own, type));
        return all.filter(each -> each.status() != 0).toList();
    }

    private Optional<DefaultProblemType<?>> nearestMapping(Class<?> type) {
        return configured.get().stream()
                .filter(each -> each.isMapping() && each.covers(type))
                .reduce((one, other) -> one.covers(other.errorType()) ? other : one);
    }

    private static <E> DefaultProblemType<E> merged(List<? extends DefaultProblemType<?>> ranked, Class<E> type) {
        DefaultProblemType<E> merged =
                new DefaultProblemType<>("", type, null, 0, List.of(), Optional.empty(), Optional.empty(), Map.of());
        for (DefaultProblemType<?> later : ranked) {
            merged = merged.over(later, type);
        }
        return merged;
    }

    @Override
    public List<Class<?>> unanswered(String... packages) {
        Assert.notEmpty(packages, "Name at least one package");
        MappedExceptionPredicate mapped = new MappedExceptionPredicate(registry.sources(), this::nearestMapping);
        return Arrays.stream(packages)
                .flatMap(name -> scan.exceptions(name).stream())
                .distinct()
                .filter(mapped.negate())
                .toList();
    }
}
