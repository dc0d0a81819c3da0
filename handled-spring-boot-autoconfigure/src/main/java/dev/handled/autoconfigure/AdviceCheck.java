package dev.handled.autoconfigure;

import dev.handled.http.ProblemFormat;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.model.BeanNames;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/**
 * Checks the {@code @ControllerAdvice} beans that take precedence over the starter. It removes Boot's problem details
 * advice, and warns about a catch-all {@code @ExceptionHandler}, a {@code ResponseEntityExceptionHandler}, or an error controller
 * that hides the {@code ProblemFormat}.
 */
final class AdviceCheck implements BeanFactoryPostProcessor, SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog("dev.handled.autoconfigure.HandledAutoConfiguration");
    private static final Predicate<Class<?>> SPRINGS_HANDLER = OptionalTypes.extending(
            "org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler",
            "org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler");

    /** Boot's own implementation of each stack's last resort. */
    private static final Map<String, String> BOOTS_ERROR_HANDLERS = Map.of(
            "org.springframework.boot.webmvc.error.ErrorController",
                    "org.springframework.boot.webmvc.autoconfigure.error.BasicErrorController",
            "org.springframework.boot.webflux.error.ErrorWebExceptionHandler",
                    "org.springframework.boot.webflux.autoconfigure.error.DefaultErrorWebExceptionHandler");

    private @Nullable ConfigurableListableBeanFactory beans;

    /**
     * With {@code problemdetails.enabled}, Boot's advice would give Spring's own errors a second format. A stand-in bean would make it
     * back off, but must be declared before Boot's web configuration, and so even where the starter's adapter is excluded.
     */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
        this.beans = factory;
        for (String name : factory.getBeanDefinitionNames()) {
            String owner = factory.getBeanDefinition(name).getFactoryBeanName();
            Class<?> type = owner != null && owner.startsWith("org.springframework.boot.web")
                    ? factory.getType(name, false)
                    : null;
            if (type != null && SPRINGS_HANDLER.test(type) && factory instanceof BeanDefinitionRegistry registry) {
                registry.removeBeanDefinition(name);
            }
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (beans == null) {
            return;
        }
        if (beans.getBeanNamesForType(ProblemFormat.class).length > 0) {
            BOOTS_ERROR_HANDLERS.forEach(
                    (contract, boots) -> warnOfReplacements(contract, boots, Objects.requireNonNull(beans)));
        }
        List<String> catchAlls = new ArrayList<>();
        for (String name : beans.getBeanNamesForAnnotation(ControllerAdvice.class)) {
            Class<?> type = beans.getType(name);
            if (type != null
                    && !name.equals(BeanNames.ADVICE)
                    && !usesProblemWriter(beans.getDependenciesForBean(name))) {
                Method handler = new ExceptionHandlerMethodResolver(ClassUtils.getUserClass(type))
                        .resolveMethodByExceptionType(RuntimeException.class);
                if (handler != null) {
                    catchAlls.add(handler.getDeclaringClass().getName() + "." + handler.getName());
                } else if (SPRINGS_HANDLER.test(type)) {
                    LOG.warn(
                            ClassUtils.getUserClass(type).getName()
                                    + " extends ResponseEntityExceptionHandler, so Spring's own errors, such as failed validation,"
                                    + " get neither a code nor the list of errors, and are not logged or counted by the starter. Remove the 'extends'.");
                }
            }
        }
        if (!catchAlls.isEmpty()) {
            LOG.warn(
                    "The @ExceptionHandler " + String.join(" and ", new LinkedHashSet<>(catchAlls))
                            + " catches every exception, so Handle beans and handled.mappings do not apply to the controllers that it covers."
                            + " Remove it, narrow it, or let it return toEntity(..) of the ProblemWriter or ReactiveProblemWriter bean.");
        }
    }

    private static void warnOfReplacements(String contract, String boots, ConfigurableListableBeanFactory beans) {
        if (!ClassUtils.isPresent(contract, beans.getBeanClassLoader())) {
            return;
        }
        for (String name :
                beans.getBeanNamesForType(ClassUtils.resolveClassName(contract, beans.getBeanClassLoader()))) {
            String type = ClassUtils.getUserClass(Objects.requireNonNullElse(beans.getType(name), Object.class))
                    .getName();
            if (!type.equals(boots) && !usesProblemWriter(beans.getDependenciesForBean(name))) {
                LOG.warn("The " + ClassUtils.getShortName(contract) + " " + type
                        + " responds to every failure that the application has not declared, such as invalid input, an unknown path or a bug,"
                        + " so those do not get the body of the ProblemFormat. Remove it.");
            }
        }
    }

    private static boolean usesProblemWriter(String[] dependencies) {
        return Arrays.stream(dependencies)
                .anyMatch(name -> name.startsWith("handled") && name.endsWith("ProblemWriter"));
    }
}
