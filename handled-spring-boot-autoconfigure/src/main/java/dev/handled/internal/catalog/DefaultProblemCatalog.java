package dev.handled.internal.catalog;

import dev.handled.HandleRegistry;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.catalog.ProblemType;
import dev.handled.internal.model.CodeDescriptions;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.MessageKey;
import dev.handled.internal.text.MessagePlaceholders;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** Collects the declared problems once all singletons exist, and fails start-up if any are invalid or conflict. */
public final class DefaultProblemCatalog implements ProblemCatalog, CodeDescriptions, SmartInitializingSingleton {

    private final Supplier<Declarations> allConfigured;
    private final Supplier<Declarations> configured;
    private final Supplier<List<DefaultProblemType<?>>> annotated;

    /** The annotated types that controllers name, outside the scanned packages. */
    private final Supplier<List<DefaultProblemType<?>>> named;

    private final ProblemClassScanner scan;
    private final HandleRegistry registry;
    private final CodeRenames renames;
    private final BeanFactory beans;
    private final Supplier<Map<String, String>> descriptions = SingletonSupplier.of(this::descriptions);

    public DefaultProblemCatalog(
            Supplier<Declarations> configured,
            HandleRegistry registry,
            Map<String, String> codes,
            ConfigurableApplicationContext context) {
        this.renames = new CodeRenames(codes, this::withMessage);
        this.configured = SingletonSupplier.of(() -> configured.get().in(registry.sources()));
        this.allConfigured = configured;
        this.beans = context;
        this.registry = registry;
        this.scan = new ProblemClassScanner(context);
        this.annotated =
                SingletonSupplier.of(() -> scan.annotated(context.getBeanFactory(), context.getEnvironment()).stream()
                        .flatMap(type -> AsProblemHandle.strictly(type).stream())
                        .toList());
        this.named = SingletonSupplier.of(() -> HandlerErrorTypes.ofAllControllers(context)
                .filter(type -> new AsProblemHandle().covers(type)
                        && annotated.get().stream().noneMatch(own -> own.errorType() == type))
                .flatMap(type -> AsProblemHandle.leniently(type).stream())
                .toList());
    }

    @Override
    public void afterSingletonsInstantiated() {
        Declarations all = allConfigured.get();
        List<DefaultProblemType<?>> shared =
                Stream.concat(named.get().stream(), all.ofPacks()).toList();
        DeclarationCheck.run(all, annotated.get(), shared);
        TranslationCheck.run(
                Stream.of(all.own(), annotated.get().stream(), shared.stream())
                        .flatMap(Function.identity())
                        .toList(),
                beans);
    }

    @Override
    public List<ProblemType<?>> types() {
        return declared().stream().<ProblemType<?>>map(this::asSent).toList();
    }

    @Override
    public Optional<String> describe(String code) {
        return Optional.ofNullable(descriptions.get().get(code));
    }

    private Map<String, String> descriptions() {
        Map<String, String> byCode = new HashMap<>();
        // A declaration that shares a built-in code describes only some of the failures that have it.
        Stream.concat(BuiltInCodes.all().stream(), declared().stream())
                .forEach(each -> each.description().ifPresent(text -> byCode.putIfAbsent(each.code(), text)));
        return byCode;
    }

    public CodeRenames renames() {
        return renames;
    }

    /** Applies {@code handled.codes}. The other methods of this class, except {@link #types}, return problems as declared. */
    public DefaultProblemType<?> asSent(DefaultProblemType<?> problem) {
        String builtInCode = renames.isEmpty() ? null : problem.builtInCode().orElse(null);
        CodeRenames.Rename rename = builtInCode != null ? renames.of(builtInCode, problem.status()) : null;
        if (builtInCode == null || rename == null) {
            return problem;
        }
        DefaultProblemType<?> renamed = problem.renamed(builtInCode, rename.code());
        if (problem.message().isPresent()) {
            return renamed;
        }
        renamed = rename.message() != null ? renamed.plainMessage(rename.message()) : renamed;
        return rename.messageKey() != null ? renamed.with(new MessageKey(rename.messageKey())) : renamed;
    }

    /** A message is borrowed only if the code has no other, and nothing has to be filled in. */
    private CodeRenames.Rename withMessage(String code) {
        List<CodeRenames.Rename> texts = declared().stream()
                .filter(each -> each.code().equals(code)
                        && (each.message().isPresent() || each.messageKey().isPresent()))
                .map(each -> new CodeRenames.Rename(
                        code, each.message().orElse(null), each.messageKey().orElse(null)))
                .distinct()
                .toList();
        String message =
                texts.size() == 1 ? Objects.requireNonNullElse(texts.get(0).message(), "") : null;
        return message == null || MessagePlaceholders.areIn(message) || message.matches("(?s).*%(\\d\\$)?[sd].*")
                ? new CodeRenames.Rename(code, null, null)
                : texts.get(0);
    }

    public List<DefaultProblemType<?>> declared() {
        Declarations declarations = configured.get();
        Stream<Class<?>> types = Stream.concat(
                Stream.of(declarations.byType(), annotated.get(), named.get(), declarations.packTypes())
                        .flatMap(List::stream)
                        .map(DefaultProblemType::errorType),
                declarations.enums().stream().map(DefaultProblemEnum::type));
        return Stream.concat(
                        types.distinct().flatMap(type -> effectiveFor(type).stream()),
                        declarations.byContent().stream().filter(each -> each.status() != 0))
                .toList();
    }

    /** Whether {@code sentFor} names this exception or a superclass. */
    public boolean hasAFixedConstant(Class<?> exception) {
        return configured.get().enums().stream()
                .anyMatch(each -> each.sentFor(exception).isPresent());
    }

    /** Whether this exception extends one that carries an enum's constants, so that its own constant is not known. */
    public boolean extendsACarrier(Class<?> exception) {
        return configured.get().enums().stream()
                        .flatMap(each -> each.carriers().stream())
                        .anyMatch(carrier -> carrier.fixed() == null
                                && carrier.type() != exception
                                && carrier.type().isAssignableFrom(exception))
                && constantsCarriedBy(exception).isEmpty()
                && effectiveFor(exception).isEmpty();
    }

    /** Returns the constants that exactly this exception carries. Those of a subclass are not known. */
    public List<DefaultProblemType<?>> constantsCarriedBy(Class<?> exception) {
        return configured.get().enums().stream()
                .filter(each -> each.carriers().stream()
                        .anyMatch(carrier -> carrier.type() == exception && carrier.fixed() == null))
                .flatMap(each -> each.declared().stream())
                .toList();
    }

    /**
     * Returns the effective declaration for exactly this class, or one for each constant of an enum. The list is empty
     * if no declaration sets a status.
     */
    public List<DefaultProblemType<?>> effectiveFor(Class<?> type) {
        return effectiveFor(type, List.of());
    }

    /** The fallback stands for a built-in handle's result. It applies if no declaration sets a status. */
    public List<DefaultProblemType<?>> effectiveFor(Class<?> type, List<DefaultProblemType<?>> fallback) {
        return new DeclarationPrecedence(configured.get()).effectiveFor(type, fallback);
    }

    @Override
    public List<Class<?>> unanswered(String... packages) {
        Assert.notEmpty(packages, "Name at least one package");
        List<DefaultProblemEnum<?, ?>> enums = configured.get().enums();
        Predicate<Class<?>> mapped = new MappedExceptionPredicate(
                        registry.sources(),
                        configured.get().packSources(),
                        new DeclarationPrecedence(configured.get())::nearestMapping)
                .or(type -> enums.stream().anyMatch(each -> each.covers(type)));
        UndeclaredCases undeclared = new UndeclaredCases(this::effectiveFor, enums, mapped);
        return Arrays.stream(packages)
                .flatMap(name -> scan.concreteClassesIn(name).stream())
                .distinct()
                .filter(type -> Throwable.class.isAssignableFrom(type) ? !mapped.test(type) : undeclared.test(type))
                .toList();
    }
}
