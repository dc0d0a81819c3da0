package dev.handled.test;

import dev.handled.Handle;
import dev.handled.autoconfigure.HandledAutoConfiguration;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.AnnotationConfigRegistry;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.MapPropertySource;

/**
 * The beans and properties that a test supplied. They are assembled by the real auto-configuration, so that responses
 * match production.
 */
record StandaloneBeans(List<Object> beans, Map<String, Object> settings) {

    <C extends GenericApplicationContext & AnnotationConfigRegistry> C start(C context, Class<?> stack) {
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("standalone", settings));
        for (int i = 0; i < beans.size(); i++) {
            Object bean = beans.get(i);
            if (bean instanceof Class<?> configuration) {
                context.register(configuration);
            } else {
                context.registerBeanDefinition(
                        bean instanceof MessageSource
                                ? AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME
                                : "standalone" + i,
                        definitionOf(bean));
            }
        }
        context.register(HandledAutoConfiguration.class, stack);
        context.refresh();
        return context;
    }

    private static RootBeanDefinition definitionOf(Object bean) {
        RootBeanDefinition definition = new RootBeanDefinition(bean.getClass());
        definition.setInstanceSupplier(() -> bean);
        if (bean instanceof Handle) { // an instance has no generic type, so the handle is queried for every property
            definition.setTargetType(ResolvableType.forClassWithGenerics(Handle.class, Object.class));
        }
        return definition;
    }
}
