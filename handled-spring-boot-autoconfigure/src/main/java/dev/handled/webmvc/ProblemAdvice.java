package dev.handled.webmvc;

import dev.handled.internal.model.BeanNames;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/**
 * Responds to mapped exceptions, after all of the application's own {@code @ExceptionHandler}s. It has no order, and so
 * the lowest precedence; it is registered after the application's beans, so it also ranks after their unordered
 * advices. Keep annotations few: Spring reads them again for every exception.
 */
@ControllerAdvice
final class ProblemAdvice implements AopInfrastructureBean {

    static final String NAME = BeanNames.ADVICE;

    private final DispatcherFailureHandler failures;

    ProblemAdvice(DispatcherFailureHandler failures) {
        this.failures = failures;
    }

    /**
     * Spring uses only the first matching advice, and would rank one from a parent context, or one that is registered
     * later, behind this one. Then this advice is removed, and {@link DefaultResolverOverrides} gives the same response
     * one step later. An instantiated advice cannot be removed.
     */
    static void removeIfNotLast(ConfigurableListableBeanFactory beans) {
        if (beans instanceof BeanDefinitionRegistry registry
                && registry.containsBeanDefinition(NAME)
                && !beans.containsSingleton(NAME)
                && !isLast(beans)) {
            registry.removeBeanDefinition(NAME);
        }
    }

    private static boolean isLast(ConfigurableListableBeanFactory beans) {
        List<String> names = List.of(beans.getBeanNamesForType(Object.class, true, false)); // in Spring's own order
        for (String name : names.subList(names.indexOf(NAME) + 1, names.size())) {
            if (beans.findAnnotationOnBean(name, ControllerAdvice.class, false) != null) {
                return false;
            }
        }
        return !(beans.getParentBeanFactory() instanceof ListableBeanFactory parent)
                || BeanFactoryUtils.beanNamesForAnnotationIncludingAncestors(parent, ControllerAdvice.class).length
                        == 0;
    }

    @ExceptionHandler
    void respond(Exception error, HttpServletRequest request, HttpServletResponse response) throws Exception {
        if (!failures.afterHandlers(error, request, response)) {
            throw error;
        }
    }
}
