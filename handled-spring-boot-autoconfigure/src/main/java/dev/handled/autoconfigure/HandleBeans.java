package dev.handled.autoconfigure;

import dev.handled.Handle;
import dev.handled.HandlePack;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.internal.catalog.Declarations;
import dev.handled.internal.catalog.DefaultProblemEnum;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.spring.SpringStatusHandle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Finds the {@link Handle} and {@link HandlePack} beans, their order, and each handle's property type. */
final class HandleBeans {

    private record Found(String name, Class<?> property, Handle<?> handle, int order) {}

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.web.ErrorResponse", HandleBeans.class.getClassLoader());

    private final BeanFactory factory;
    private final List<Found> found = new ArrayList<>();
    private final List<Map.Entry<Integer, HandlePack>> packs = new ArrayList<>();
    private final boolean starting;
    private boolean complete = true;

    /** While the context is starting, skips a handle that depends on a bean that is still being created. */
    HandleBeans(BeanFactory factory, boolean starting) {
        this.factory = factory;
        this.starting = starting;
        Set<String> names = new HashSet<>();
        Set<String> packNames = new HashSet<>();
        for (BeanFactory level = factory;
                level instanceof DefaultListableBeanFactory beans;
                level = beans.getParentBeanFactory()) {
            for (String name : beans.getBeanNamesForType(Handle.class)) {
                if (!ScopedProxyUtils.isScopedTarget(name)
                        && names.add(name)
                        && get(name, beans) instanceof Handle<?> handle) {
                    found.add(new Found(name, propertyOf(name, handle, beans), handle, beans.getOrder(name, handle)));
                }
            }
            for (String name : beans.getBeanNamesForType(HandlePack.class)) {
                if (!ScopedProxyUtils.isScopedTarget(name)
                        && packNames.add(name)
                        && get(name, beans) instanceof HandlePack pack) {
                    packs.add(Map.entry(beans.getOrder(name, pack), pack));
                }
            }
        }
        found.sort(Comparator.comparingInt(Found::order));
        packs.sort(Map.Entry.comparingByKey());
    }

    /**
     * Whether all handles were found. A handle is skipped if it, or a bean that it depends on, is still being created.
     */
    boolean isComplete() {
        return complete;
    }

    List<DefaultProblemEnum<?, ?>> enums() {
        return Declarations.enumsIn(found.stream().<Handle<?>>map(Found::handle).toList());
    }

    Stream<DefaultProblemType<?>> declared() {
        return Declarations.typesIn(found.stream().<Handle<?>>map(Found::handle).toList()).stream();
    }

    void addTo(HandleRegistry.Builder registry) {
        found.forEach(each -> add(registry, each.name(), each.property(), each.handle()));
        if (!packs.isEmpty() && WEB && AutoConfigurationPackages.has(factory)) {
            registry.addBuiltIn(
                    "spring-status", Handleable.class, applicationStatuses(AutoConfigurationPackages.get(factory)));
        }
        addPacksTo(registry);
    }

    void addPacksTo(HandleRegistry.Builder registry) {
        packs.forEach(pack -> registry.addPack(pack.getValue()));
    }

    HandleRegistry inPacks() {
        HandleRegistry.Builder registry = HandleRegistry.builder();
        addPacksTo(registry);
        return registry.build();
    }

    /** The {@code @ResponseStatus} or {@code ErrorResponse} of the application's own exception ranks before the packs. */
    private static Handle<Handleable> applicationStatuses(List<String> packages) {
        Handle<Handleable> statuses = new SpringStatusHandle();
        return error ->
                packages.stream().anyMatch(name -> error.getClass().getName().startsWith(name + "."))
                        ? statuses.handle(error)
                        : Optional.empty();
    }

    @SuppressWarnings("unchecked") // the property was read from the handle's own type
    private static <T> void add(HandleRegistry.Builder registry, String name, Class<T> property, Handle<?> handle) {
        registry.add(name, property, (Handle<T>) handle);
    }

    /**
     * Returns null for a bean that cannot be created yet. A {@code @Bean} method that returns null yields Spring's
     * {@code NullBean}.
     */
    private @Nullable Object get(String name, DefaultListableBeanFactory beans) {
        if (beans.isCurrentlyInCreation(name)) {
            complete = false;
            return null;
        }
        try {
            return beans.getBean(name);
        } catch (BeanCreationException failure) {
            if (!starting || !failure.contains(BeanCurrentlyInCreationException.class)) {
                throw failure;
            }
            complete = false;
            return null;
        }
    }

    private static Class<?> propertyOf(String name, Handle<?> handle, DefaultListableBeanFactory beans) {
        List<ResolvableType> candidates = new ArrayList<>();
        for (String definitionName : List.of(ScopedProxyUtils.getTargetBeanName(name), name)) {
            if (beans.containsBeanDefinition(definitionName)) {
                BeanDefinition definition = beans.getMergedBeanDefinition(definitionName);
                candidates.add(definition.getResolvableType());
                candidates.add(
                        definition.getResolvableType().as(FactoryBean.class).getGeneric());
                if (definition instanceof RootBeanDefinition root
                        && root.getResolvedFactoryMethod() != null
                        && root.getFactoryBeanName() != null) {
                    Class<?> configuration = beans.getType(root.getFactoryBeanName());
                    if (configuration != null) {
                        candidates.add(
                                0, ResolvableType.forMethodReturnType(root.getResolvedFactoryMethod(), configuration));
                    }
                }
            }
        }
        candidates.add(ResolvableType.forClass(AopProxyUtils.ultimateTargetClass(handle)));
        for (ResolvableType candidate : candidates) {
            Class<?> property = candidate.as(Handle.class).getGeneric().resolve();
            if (property != null) {
                return property;
            }
        }
        throw new InvalidConfigurationException(
                "The bean '" + name + "' is a Handle, but its declared type does not name its property type.",
                "Declare it with the property that it returns, as in Handle<RateLimit> " + name
                        + "(), and not as Handle, Handle<?> or Object. A bean that is registered in code needs a target type with that generic.");
    }
}
