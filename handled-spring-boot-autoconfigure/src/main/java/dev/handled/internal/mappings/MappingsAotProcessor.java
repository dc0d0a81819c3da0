package dev.handled.internal.mappings;

import dev.handled.internal.settings.HandledProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** Keeps the exceptions that {@code handled.mappings} names at build time loadable by name. */
public final class MappingsAotProcessor implements BeanFactoryInitializationAotProcessor {

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (beans.getBeanNamesForType(HandledProperties.class, false, false).length == 0) {
            return null;
        }
        List<HandledProperties.Mapping> mappings = Binder.get(
                        beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class))
                .bind("handled.mappings", Bindable.listOf(HandledProperties.Mapping.class))
                .orElseGet(List::of);
        List<Class<?>> types = new Mappings(mappings, beans.getBeanClassLoader()).types();
        return (generation, code) -> types.forEach(generation.getRuntimeHints().reflection()::registerType);
    }
}
