package dev.handled.catalog.docs;

import dev.handled.catalog.ApiProblems;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.HandlerErrorTypes;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import java.lang.reflect.Method;
import java.util.Objects;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMapping;

/** Stops start-up where a controller's {@link ApiProblems} names an unknown code, and warns where a {@code throws} clause needs one. */
final class ApiProblemsCheck implements SmartInitializingSingleton {

    private final ApplicationContext context;

    ApiProblemsCheck(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void afterSingletonsInstantiated() {
        DefaultProblemCatalog catalog = context.getBean(DefaultProblemCatalog.class);
        ApiProblemsReader reader = new ApiProblemsReader(catalog);
        boolean documented =
                context.getBean(HandledProperties.class).getOpenapi().isEnabled();
        try {
            for (String name : context.getBeanNamesForAnnotation(Controller.class)) {
                Class<?> controller =
                        ClassUtils.getUserClass(Objects.requireNonNullElse(context.getType(name), Object.class));
                reader.on(controller);
                for (Method method :
                        ReflectionUtils.getUniqueDeclaredMethods(controller, ReflectionUtils.USER_DECLARED_METHODS)) {
                    if (reader.on(method).isEmpty()
                            && documented
                            && AnnotatedElementUtils.hasAnnotation(method, RequestMapping.class)) {
                        hintAtThrows(method, catalog);
                    }
                }
            }
        } catch (InvalidConfigurationException unknown) {
            // A test slice turns this off. It loads the controllers, but not the application's configuration classes.
            if (context.getEnvironment()
                    .getProperty(EnableAutoConfiguration.ENABLED_OVERRIDE_PROPERTY, Boolean.class, true)) {
                throw unknown;
            }
            LogFactory.getLog(ApiProblems.class)
                    .warn(unknown.description + " A test slice must @Import the class that declares it.");
        }
    }

    private static void hintAtThrows(Method method, DefaultProblemCatalog catalog) {
        HandlerErrorTypes.thrown(method)
                .filter(catalog::extendsACarrier)
                .findFirst()
                .ifPresent(
                        type -> LogFactory.getLog(ApiProblems.class)
                                .warn(
                                        ClassUtils.getQualifiedMethodName(method) + " throws " + type.getSimpleName()
                                                + ", whose enum constant is known only once it is thrown, so the OpenAPI document does not list it. Name its code with @ApiProblems."));
    }
}
