package dev.handled.autoconfigure;

import dev.handled.HandleRegistry;
import dev.handled.handles.data.DataHandles;
import dev.handled.handles.resilience.ResilienceHandles;
import dev.handled.handles.upstream.UpstreamHandles;
import dev.handled.handles.upstream.UpstreamRule;
import dev.handled.handles.web.WebHandles;
import dev.handled.internal.catalog.Declarations;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import java.time.Clock;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Builds the registry once all singletons exist, so that a handle may depend on a bean that injects the registry. An
 * earlier lookup sees only the handles that can be created at that point.
 */
final class RegistryAssembly implements SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final HandledProperties properties;
    private final ExceptionMappings mappings;
    private final ErrorKind upstreamLimit;
    private final HandleRegistry registry = HandleRegistry.deferred(this::current);
    private volatile @Nullable HandleRegistry built;
    private volatile Declarations declared = Declarations.NONE;

    RegistryAssembly(ConfigurableListableBeanFactory beans, HandledProperties properties) {
        this.beans = beans;
        this.properties = properties;
        this.mappings = new ExceptionMappings(properties.getMappings(), beans.getBeanClassLoader());
        mappings.checkUpstreamCodes(properties.getCodes().values());
        if (properties.getValidationStatus() != 400 && properties.getValidationStatus() != 422) {
            throw new InvalidConfigurationException(
                    "handled.validation-status is " + properties.getValidationStatus() + ".", "Set it to 400 or 422.");
        }
        this.upstreamLimit = switch (properties.getUpstream().getRateLimitedStatus()) {
            case 429 -> ErrorKind.RATE_LIMITED;
            case 503 -> ErrorKind.UNAVAILABLE;
            default ->
                throw new InvalidConfigurationException(
                        "handled.upstream.rate-limited-status is "
                                + properties.getUpstream().getRateLimitedStatus() + ".",
                        "Set it to 429 or 503.");
        };
    }

    UpstreamRule upstreamRule() {
        return UpstreamRule.of(upstreamLimit, Clock.systemUTC(), beans);
    }

    HandleRegistry registry() {
        return registry;
    }

    /** Returns the problems that beans and mappings declare, in their order. */
    Declarations declared() {
        current();
        return declared;
    }

    /** Adds the web handles as a fallback to a custom registry, so that Spring's 404 does not become a 500. */
    @SuppressWarnings("ReferenceEquality")
    Function<Object, Outcome> decider(HandleRegistry inUse) {
        if (inUse == registry) {
            return error -> Outcome.of(registry, error);
        }
        HandleRegistry.Builder builder = HandleRegistry.builder();
        WebHandles.addTo(builder, beans);
        HandleRegistry web = builder.build();
        return error -> {
            Outcome own = Outcome.of(inUse, error);
            return own.decidedBy().isPresent() ? own : Outcome.of(web, error);
        };
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (built == null) {
            build(false);
        }
    }

    private HandleRegistry current() {
        HandleRegistry current = built;
        return current != null ? current : build(true);
    }

    private HandleRegistry build(boolean starting) {
        HandleRegistry.Builder builder = HandleRegistry.builder();
        HandleBeans handles = new HandleBeans(beans, starting);
        handles.addTo(builder);
        mappings.addTo(builder, new UpstreamCodeMatcher(() -> {
            HandleRegistry.Builder clients = HandleRegistry.builder();
            handles.addPacksTo(clients);
            UpstreamHandles.addTo(clients, upstreamLimit, Clock.systemUTC(), beans);
            return clients.build();
        }));
        HandleRegistry inPacks = handles.inPacks();
        declared = new Declarations(
                Stream.concat(handles.declared(), mappings.declaredByType().stream())
                        .toList(),
                handles.enums(),
                mappings.declaredByContent(),
                Declarations.typesIn(inPacks.handles()),
                Declarations.enumsIn(inPacks.handles()),
                inPacks.sources());
        if (properties.getResilience().isEnabled()) {
            // This instantiates Resilience4j's registries, which may be among the beans that are still being created.
            BeanFactory registries = handles.isComplete() ? beans : new StaticListableBeanFactory();
            builder.addPack(pack -> ResilienceHandles.addTo(pack, registries));
        }
        HandleRegistry assembled = HandleRegistry.deferred(SingletonSupplier.of(() -> withOtherBuiltIns(builder)));
        if (handles.isComplete()) {
            built = assembled;
        }
        return assembled;
    }

    /**
     * The remaining built-in handles are added at the first lookup, because they load many classes and cannot reveal a
     * configuration error.
     */
    private HandleRegistry withOtherBuiltIns(HandleRegistry.Builder builder) {
        builder.addPack(pack -> WebHandles.addTo(pack, beans));
        if (properties.getUpstream().isEnabled()) {
            builder.addPack(pack -> UpstreamHandles.addTo(pack, upstreamLimit, Clock.systemUTC(), beans));
        }
        if (properties.getData().isEnabled()) {
            builder.addPack(DataHandles::addTo);
        }
        return builder.build();
    }
}
