package dev.handled.autoconfigure;

import dev.handled.catalog.ProblemType;
import dev.handled.internal.catalog.ProblemClassScanner;
import dev.handled.internal.settings.HandledProperties;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.DefaultResourceLoader;

/**
 * Registers reflection hints for the error types of all declared problems, and writes the list of {@code @AsProblem}
 * classes that replaces the class path scan under AOT.
 */
final class MappingsAotProcessor implements BeanFactoryInitializationAotProcessor {

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (beans.getBeanNamesForType(HandledProperties.class, false, false).length == 0) {
            return null;
        }
        Environment environment =
                beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
        List<HandledProperties.Mapping> mappings = Binder.get(environment)
                .bind("handled.mappings", Bindable.listOf(HandledProperties.Mapping.class))
                .orElseGet(List::of);
        ClassLoader loader = beans.getBeanClassLoader();
        List<Class<?>> annotated =
                new ProblemClassScanner(new DefaultResourceLoader(loader)).annotated(beans, environment);
        Set<Class<?>> types = new LinkedHashSet<>(new ExceptionMappings(mappings, loader).types());
        types.addAll(annotated);
        for (String name : beans.getBeanNamesForType(ProblemType.class, true, false)) {
            if (beans.containsBeanDefinition(name)) {
                Optional.ofNullable(beans.getMergedBeanDefinition(name)
                                .getResolvableType()
                                .as(ProblemType.class)
                                .resolveGeneric())
                        .ifPresent(types::add);
            }
        }
        return (generation, code) -> {
            types.forEach(type -> generation
                    .getRuntimeHints()
                    .reflection()
                    .registerType(
                            type,
                            MemberCategory.INVOKE_PUBLIC_METHODS,
                            MemberCategory.INVOKE_DECLARED_METHODS,
                            MemberCategory.ACCESS_DECLARED_FIELDS));
            if (!annotated.isEmpty()) {
                generation.getRuntimeHints().resources().registerPattern(ProblemClassScanner.GENERATED);
                generation
                        .getGeneratedFiles()
                        .handleFile(
                                GeneratedFiles.Kind.RESOURCE,
                                ProblemClassScanner.GENERATED,
                                file -> file.override(new ByteArrayResource(annotated.stream()
                                        .map(Class::getName)
                                        .collect(Collectors.joining("\n"))
                                        .getBytes(StandardCharsets.UTF_8))));
            }
        };
    }
}
