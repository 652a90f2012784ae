#include "sky/daylight.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include <tbb/parallel_for.h>

#include <pluck/internal/primitives.hpp>

#include "sky/hosek_wilkie_data.hpp"

namespace pluck::scenes {
namespace {

/// The index of the table's entry below `position`, and how far it is to the next.
std::pair<int, double> bracket(double position, int entries) {
    const int below = std::clamp(static_cast<int>(position), 0, entries - 2);
    return {below, position - below};
}

/// 0 on the horizon and 1 at the zenith.
double relative_elevation(Vec3d to_sun) {
    return std::asin(std::clamp(to_sun.y, 0.0, 1.0)) * (2 / std::numbers::pi);
}

/// One colour channel of the sky.
class SkyChannel {
public:
    SkyChannel(const Daylight& sky, int channel, double albedo) {
        using namespace hosek_wilkie;
        const auto [level, haze] = bracket(sky.turbidity - 1, turbidities);
        const double x = std::cbrt(relative_elevation(sky.to_sun));
        constexpr double binomials[control_points] = {1, 5, 10, 10, 5, 1};
        for (int point = 0; point < control_points; ++point) {
            const double bernstein =
                binomials[point] * std::pow(x, point) * std::pow(1 - x, control_points - 1 - point);
            for (int i = 0; i < coefficients; ++i) {
                const auto at = [&](int turbidity) {
                    const int black = (turbidity * albedos * control_points + point) * 3 + channel;
                    const int white = black + control_points * 3;
                    return std::lerp(double{sky_coefficients[black][i]},
                                     double{sky_coefficients[white][i]}, albedo);
                };
                coefficients_[i] += bernstein * std::lerp(at(level), at(level + 1), haze);
            }
        }
    }

    /// Theta is the angle from the zenith, and gamma that from the sun.
    float radiance(double cos_theta, double gamma, double cos_gamma) const {
        constexpr double cie_y_integral = 106.75;
        const auto& [a, b, c, d, e, f, g, i, h, mean] = coefficients_;
        const double spread = 1 + h * h - 2 * h * cos_gamma;
        const double aureole = (1 + cos_gamma * cos_gamma) / (spread * std::sqrt(spread));
        const double gradation = 1 + a * std::exp(b / (cos_theta + 0.01));
        const double indicatrix = c + d * std::exp(e * gamma) + f * cos_gamma * cos_gamma +
                                  g * aureole + i * std::sqrt(cos_theta);
        return static_cast<float>(std::max(0.0, gradation * indicatrix * mean / cie_y_integral));
    }

private:
    std::array<double, hosek_wilkie::coefficients> coefficients_{};
};

Rgb solar_irradiance(const Daylight& daylight) {
    using namespace hosek_wilkie;
    if (daylight.to_sun.y < 0) return {};
    const auto [level, haze] = bracket(daylight.turbidity - 1, turbidities);
    const auto [step, rise] = bracket(
        std::sqrt(relative_elevation(daylight.to_sun)) * (sun_elevations - 1), sun_elevations);
    Rgb sum;
    for (const int t : {0, 1}) {
        for (const int s : {0, 1}) {
            const auto& [r, g, b] = sun_irradiance[(level + t) * sun_elevations + step + s];
            sum += Rgb{r, g, b} * static_cast<float>((t ? haze : 1 - haze) * (s ? rise : 1 - rise));
        }
    }
    return sum;
}

/// Fills the lower half of `sky` with the radiance of a level, matte ground under its upper half.
void add_ground(const Daylight& daylight, Image& sky) {
    const int horizon = sky.height() / 2;
    Rgb irradiance = solar_irradiance(daylight) * static_cast<float>(daylight.to_sun.y);
    const double step = std::numbers::pi / sky.height();
    for (int y = 0; y < horizon; ++y) {
        Rgb row;
        for (int x = 0; x < sky.width(); ++x) row += sky.rgb(x, y);
        const double theta = (y + 0.5) * step;
        irradiance += row * static_cast<float>(std::cos(theta) * std::sin(theta) * step *
                                               full_turn / sky.width());
    }
    const Rgb radiance = daylight.ground_albedo * irradiance / std::numbers::pi_v<float>;
    for (int y = horizon; y < sky.height(); ++y) {
        for (int x = 0; x < sky.width(); ++x) sky.set_rgb(x, y, radiance);
    }
}

}  // namespace

Vec3d sky_direction(SunAngles angles) {
    const double up = angles.elevation / 360 * full_turn, around = angles.azimuth / 360 * full_turn;
    return {std::cos(up) * std::sin(around), std::sin(up), -std::cos(up) * std::cos(around)};
}

std::shared_ptr<const Image> bake_sky(const Daylight& daylight) {
    constexpr int height = 512, width = 2 * height;  // the horizon is sharp to a third of a degree
    auto image = std::make_shared<Image>(width, height);
    if (daylight.to_sun.y < 0) return image;
    const Rgb albedo = daylight.ground_albedo;
    const SkyChannel channels[] = {
        {daylight, 0, albedo.r}, {daylight, 1, albedo.g}, {daylight, 2, albedo.b}};
    tbb::parallel_for(0, height / 2, [&](int y) {
        for (int x = 0; x < width; ++x) {
            const Vec3d direction =
                sky_direction({90 - (y + 0.5) * 180 / height, (x + 0.5) * 360 / width - 180});
            const double cos_gamma = std::clamp(dot(direction, daylight.to_sun), -1.0, 1.0);
            const double gamma = std::acos(cos_gamma);
            for (int c = 0; c < 3; ++c) {
                image->at(x, y, c) = channels[c].radiance(direction.y, gamma, cos_gamma);
            }
        }
    });
    if (daylight.shows_ground) add_ground(daylight, *image);
    return image;
}

Light sun_light(const Daylight& daylight, const Environment& environment) {
    return {.type = LightType::sun,
            .intensity = solar_irradiance(daylight),
            .direction = image_to_world(environment).vector(-daylight.to_sun),
            .angular_diameter = daylight.sun_diameter,
            .visible = true};
}

Transform image_to_world(const Environment& environment) {
    return environment.orientation *
           rotation_about({0, 1, 0}, environment.rotation / 360 * full_turn);
}

}  // namespace pluck::scenes
