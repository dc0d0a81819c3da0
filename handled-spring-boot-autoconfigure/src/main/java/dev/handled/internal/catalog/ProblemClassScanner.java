package dev.handled.internal.catalog;

import dev.handled.catalog.AsProblem;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.model.InvalidConfigurationException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.core.annotation.AnnotationAttributes;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.Environment;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.ResourcePatternUtils;
import org.springframework.core.type.classreading.CachingMetadataReaderFactory;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.filter.AbstractTypeHierarchyTraversingFilter;
import org.springframework.core.type.filter.TypeFilter;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Scans class files, and loads only the classes that match. During start-up it reuses the metadata cache of the
 * component scan. Code that runs on every start-up uses loops, because a lambda's first call is slow.
 */
public final class ProblemClassScanner {

    /** Under AOT nothing is scanned, and this resource names the annotated classes. */
    public static final String GENERATED = "META-INF/handled/annotated-problems";

    private static final String DESCRIPTOR = "Ldev/handled/catalog/AsProblem;";
    private static final Pattern LOCAL = Pattern.compile("\\$\\d");

    private static final Pattern PLATFORM = Pattern.compile("(java|javax|jakarta|kotlin|org\\.springframework)\\.");

    private final ResourceLoader loader;

    public ProblemClassScanner(ResourceLoader loader) {
        this.loader = loader;
    }

    /** Returns the concrete classes in the application's packages and {@code handled.catalog.packages} that have or inherit the annotation. */
    public List<Class<?>> annotated(ConfigurableListableBeanFactory beans, Environment environment) {
        if (AotDetector.useGeneratedArtifacts()) {
            Resource list = loader.getResource("classpath:" + GENERATED);
            return list.exists() ? concrete(text(list).lines()) : List.of();
        }
        Set<String> seen = new HashSet<>();
        Set<String> found = new TreeSet<>();
        MetadataReaderFactory readers = new CachingMetadataReaderFactory(loader);
        TypeFilter filter = new AsProblemFilter();
        List<String> packages = new ArrayList<>(packages(beans));
        for (String name : Binder.get(environment)
                .bind("handled.catalog.packages", String[].class)
                .orElse(new String[0])) {
            if (StringUtils.hasText(name)
                    && packages.add(name.strip())
                    && classesIn(name.strip()).isEmpty()) {
                throw new InvalidConfigurationException(
                        "handled.catalog.packages names '" + name + "', which has no class.",
                        "Correct the name, or add the module as a dependency.");
            }
        }
        for (String name : packages) {
            for (MetadataReader file : classesIn(name)) {
                String className = file.getClassMetadata().getClassName();
                try {
                    // Of two copies of a class, only the first is ever loaded.
                    if (seen.add(className) && filter.match(file, readers)) {
                        found.add(className);
                    }
                } catch (IOException unreadable) {
                    // The class cannot be loaded either, so it is never thrown.
                }
            }
        }
        return concrete(found.stream());
    }

    /** Returns the auto-configuration and component-scan packages, omitting any that is a subpackage of another. */
    private static List<String> packages(ConfigurableListableBeanFactory beans) {
        Set<String> all =
                new TreeSet<>(AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of());
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
                    && bean.getFactoryMethodMetadata() == null
                    && !ExceptionOrigins.isSprings(bean.getMetadata().getClassName())) {
                for (MergedAnnotation<ComponentScan> scan : bean.getMetadata().getAnnotations().stream(
                                ComponentScan.class)
                        .toList()) {
                    AnnotationAttributes attributes =
                            scan.asAnnotationAttributes(MergedAnnotation.Adapt.CLASS_TO_STRING);
                    for (String listed : attributes.getStringArray("basePackages")) {
                        all.addAll(
                                List.of(StringUtils.tokenizeToStringArray(beans.resolveEmbeddedValue(listed), ",; ")));
                    }
                    for (String marker : attributes.getStringArray("basePackageClasses")) {
                        all.add(ClassUtils.getPackageName(marker));
                    }
                }
            }
        }
        all.remove("");
        List<String> outermost = new ArrayList<>();
        for (String name : all) { // sorted, so subpackages follow their parent
            if (outermost.isEmpty() || !name.startsWith(outermost.get(outermost.size() - 1) + ".")) {
                outermost.add(name);
            }
        }
        return outermost;
    }

    List<Class<?>> concreteClassesIn(String packageName) {
        Assert.hasText(packageName, "A package name must not be blank");
        List<MetadataReader> classes = classesIn(packageName);
        Assert.notEmpty(classes, () -> "There is no class in the package '" + packageName + "'");
        return concrete(classes.stream()
                .map(type -> type.getClassMetadata().getClassName())
                .sorted());
    }

    private List<MetadataReader> classesIn(String packageName) {
        MetadataReaderFactory readers = new CachingMetadataReaderFactory(loader);
        List<MetadataReader> classes = new ArrayList<>();
        try {
            for (Resource file : ResourcePatternUtils.getResourcePatternResolver(loader)
                    .getResources("classpath*:" + packageName.replace('.', '/') + "/**/*.class")) {
                try {
                    classes.add(readers.getMetadataReader(file));
                } catch (IOException unreadable) {
                    // An unreadable class cannot be loaded either, so it is never thrown.
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("Could not list the package " + packageName, failure);
        }
        return classes;
    }

    private List<Class<?>> concrete(Stream<String> names) {
        return names.filter(name -> !LOCAL.matcher(name).find())
                .distinct()
                .<Class<?>>flatMap(name -> Stream.ofNullable(load(name)))
                .filter(type -> type.isEnum() || !Modifier.isAbstract(type.getModifiers()))
                .toList();
    }

    /** Returns null for a class that cannot be loaded, for example because it needs a missing optional library. */
    private @Nullable Class<?> load(String name) {
        try {
            return Class.forName(name, false, loader.getClassLoader());
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }

    /** Matches a class that has the annotation, or inherits it from a superclass or an interface. */
    private static final class AsProblemFilter extends AbstractTypeHierarchyTraversingFilter {

        AsProblemFilter() {
            super(true, true);
        }

        /** Spring's metadata has no fields, so an enum's class file is searched for the annotation's name. */
        @Override
        protected boolean matchSelf(MetadataReader type) {
            return type.getAnnotationMetadata().hasAnnotation(AsProblem.class.getName())
                    || (Enum.class.getName().equals(type.getClassMetadata().getSuperClassName())
                            && text(type.getResource()).contains(DESCRIPTOR));
        }

        @Override
        protected @Nullable Boolean matchSuperClass(String name) {
            return PLATFORM.matcher(name).lookingAt() ? Boolean.FALSE : null;
        }

        @Override
        protected @Nullable Boolean matchInterface(String name) {
            return matchSuperClass(name);
        }
    }

    private static String text(Resource resource) {
        try {
            return new String(resource.getContentAsByteArray(), StandardCharsets.UTF_8); // lenient, for a class file
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
