package dev.handled.internal.model;

import java.io.Serializable;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * Turns a declared status into its property. The public factories take a {@link Serializable}, because an overload that
 * names {@code HttpStatusCode} would keep applications without spring-web from compiling calls to the other overloads.
 */
public final class ErrorStatuses {

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", ErrorStatuses.class.getClassLoader());

    private ErrorStatuses() {}

    /** Returns the {@code HttpStatusCode} for a 4xx or 5xx status, given as one or as an {@code Integer}. */
    public static Object property(Serializable status) {
        int number = numberOf(status);
        Assert.isTrue(number >= 400 && number <= 599, () -> "'status' must be from 400 to 599, but is " + number);
        Assert.state(WEB, "An HTTP status needs spring-web as a dependency. Add it, or use an ErrorKind.");
        return Web.property(number);
    }

    public static int numberOf(Serializable status) {
        Assert.notNull(status, "'status' must not be null");
        if (status instanceof Integer number) {
            return number;
        }
        Assert.isTrue(
                WEB && Web.isStatus(status),
                () -> "'status' must be an HttpStatusCode or an int, but is a "
                        + status.getClass().getName());
        return Web.numberOf(status);
    }

    /** Loaded only where spring-web is present. */
    private static final class Web {
        static Object property(int status) {
            return HttpStatusCode.valueOf(status);
        }

        static boolean isStatus(Object status) {
            return status instanceof HttpStatusCode;
        }

        static int numberOf(Object status) {
            return ((HttpStatusCode) status).value();
        }
    }
}
