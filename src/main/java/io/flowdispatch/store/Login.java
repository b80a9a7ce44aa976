package io.flowdispatch.store;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** How to reach a database. A blank user or password is left to the URL. */
public record Login(String url, String user, String password) {
    public Properties properties() {
        Properties properties = new Properties();
        if (!user.isEmpty()) {
            properties.setProperty("user", user);
        }
        if (!password.isEmpty()) {
            properties.setProperty("password", password);
        }
        return properties;
    }

    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url, properties());
    }

    /** Why a use of this login failed, with any password that the driver repeats taken out. */
    public String reason(Throwable failure) {
        String reason = Unavailable.reason(failure).replaceAll("(?i)(password=)[^&;\\s]+", "$1***");
        return password.isEmpty() ? reason : reason.replace(password, "***");
    }

    /** The URL without its parameters, which may hold a password. */
    @Override
    public String toString() {
        return url.replaceAll("[?;].*", "");
    }
}
