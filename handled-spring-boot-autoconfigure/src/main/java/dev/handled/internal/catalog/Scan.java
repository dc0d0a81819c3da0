package dev.handled.internal.catalog;

import dev.handled.catalog.AsProblem;
import dev.handled.internal.Origins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.ResourcePatternUtils;
import org.springframework.core.type.ClassMetadata;
import org.springframework.core.type.classreading.CachingMetadataReaderFactory;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Finds classes by their files, and loads only those that it returns. During start-up it reads from the cache that the
 * component scan has filled.
 */
public final class Scan {

    /** Under AOT nothing is scanned, and this resource names the annotated classes. */
    public static final String GENERATED = "META-INF/handled/annotated-problems";

    private static final String DESCRIPTOR = "Ldev/handled/catalog/AsProblem;";
    private static final Pattern LOCAL = Pattern.compile("\\$\\d");

    private static final Pattern PLATFORM = Pattern.compile("(java|javax|jakarta|kotlin|org\\.springframework)\\.");

    private final ResourceLoader loader;

    public Scan(ResourceLoader loader) {
        this.loader = loader;
    }

    /** Returns the concrete classes in the application's packages that have or inherit the annotation. */
    public List<Class<?>> annotated(ConfigurableListableBeanFactory beans) {
        if (AotDetector.useGeneratedArtifacts()) {
            Resource list = loader.getResource("classpath:" + GENERATED);
            return list.exists() ? concrete(text(list).lines()) : List.of();
        }
        List<MetadataReader> classes = packages(beans).stream()
                .flatMap(name -> classesIn(name).stream())
                .toList();
        Set<String> found = new TreeSet<>();
        classes.stream()
                .filter(Scan::isAnnotated)
                .forEach(type -> found.add(type.getClassMetadata().getClassName()));
        Set<String> own = classes.stream()
                .map(type -> type.getClassMetadata().getClassName())
                .collect(Collectors.toSet());
        classes.stream()
                .flatMap(type -> parents(type.getClassMetadata()))
                .distinct()
                .filter(parent ->
                        !own.contains(parent) && !PLATFORM.matcher(parent).lookingAt())
                .flatMap(this::load)
                .filter(new Annotated()::covers)
                .forEach(parent -> found.add(parent.getName()));
        for (boolean grown = !found.isEmpty(); grown; ) {
            grown = found.addAll(classes.stream()
                    .map(MetadataReader::getClassMetadata)
                    .filter(type -> parents(type).anyMatch(found::contains))
                    .map(ClassMetadata::getClassName)
                    .toList());
        }
        return concrete(found.stream().filter(own::contains));
    }

    private static Stream<String> parents(ClassMetadata type) {
        return Stream.concat(Stream.ofNullable(type.getSuperClassName()), Arrays.stream(type.getInterfaceNames()));
    }

    /** Gives the package of the application's class and those that it scans, without any that lies inside another. */
    private static List<String> packages(ConfigurableListableBeanFactory beans) {
        Set<String> all =
                new TreeSet<>(AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of());
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
                    && bean.getFactoryMethodMetadata() == null
                    && !Origins.isSprings(bean.getMetadata().getClassName())) {
                bean.getMetadata().getAnnotations().stream(ComponentScan.class)
                        .map(scan -> scan.asAnnotationAttributes(MergedAnnotation.Adapt.CLASS_TO_STRING))
                        .forEach(scan -> {
                            for (String listed : scan.getStringArray("basePackages")) {
                                all.addAll(List.of(
                                        StringUtils.tokenizeToStringArray(beans.resolveEmbeddedValue(listed), ",; ")));
                            }
                            Arrays.stream(scan.getStringArray("basePackageClasses"))
                                    .map(ClassUtils::getPackageName)
                                    .forEach(all::add);
                        });
            }
        }
        all.remove("");
        return all.stream()
                .filter(name -> all.stream().noneMatch(outer -> name.startsWith(outer + ".")))
                .toList();
    }

    List<Class<?>> exceptions(String packageName) {
        Assert.hasText(packageName, "A package name must not be blank");
        List<MetadataReader> classes = classesIn(packageName);
        Assert.notEmpty(classes, () -> "There is no class in the package '" + packageName + "'");
        return concrete(classes.stream()
                        .map(type -> type.getClassMetadata().getClassName())
                        .sorted())
                .stream()
                .filter(Throwable.class::isAssignableFrom)
                .toList();
    }

    /** Spring's metadata has no fields, so an enum's file is searched for the annotation's name. */
    private static boolean isAnnotated(MetadataReader type) {
        return type.getAnnotationMetadata().hasAnnotation(AsProblem.class.getName())
                || (Enum.class.getName().equals(type.getClassMetadata().getSuperClassName())
                        && text(type.getResource()).contains(DESCRIPTOR));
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
                    // Nor could it be loaded, so it is never thrown.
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
                .flatMap(this::load)
                .filter(type -> type.isEnum() || !Modifier.isAbstract(type.getModifiers()))
                .toList();
    }

    /** A class for an optional library that is absent does not link. */
    private Stream<Class<?>> load(String name) {
        try {
            return Stream.of(Class.forName(name, false, loader.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError absent) {
            return Stream.empty();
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
