#include "embree/embree_scene.hpp"

#include <string>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>

namespace pluck::bench {
namespace {

const char* device_settings() {
    switch (active_isa()) {
        case Isa::avx512:
            return "frequency_level=simd512";
        case Isa::avx2:
            return "max_isa=avx2,frequency_level=simd256";
        case Isa::sse4:
            return "max_isa=sse4.2";
        case Isa::portable:
            return "max_isa=sse2";
        case Isa::neon:
            break;
    }
    return "";
}

bool count_bytes(void* total, ssize_t bytes, bool /*after*/) {
    *static_cast<std::atomic<ssize_t>*>(total) += bytes;
    return true;
}

void check(RTCDevice device) {
    if (const RTCError code = rtcGetDeviceError(device); code != RTC_ERROR_NONE) {
        throw Error("Embree failed with error " + std::to_string(code));
    }
}

}  // namespace

EmbreeScene::EmbreeScene(const Mesh& mesh, const RayTreeOptions& options)
    : mesh_(mesh),
      options_(options),
      vertices_(mesh.vertices().size() + 1),
      device_(rtcNewDevice(device_settings()), rtcReleaseDevice),
      scene_(nullptr, rtcReleaseScene) {
    check(device_.get());
    std::ranges::copy(mesh.vertices(), vertices_.begin());
    rtcSetDeviceMemoryMonitorFunction(device_.get(), count_bytes, &bytes_);
    build();
}

void EmbreeScene::build() {
    const RTCBuildQuality quality =
        options_.builder == Builder::sbvh ? RTC_BUILD_QUALITY_HIGH : RTC_BUILD_QUALITY_MEDIUM;
    scene_.reset(rtcNewScene(device_.get()));
    rtcSetSceneBuildQuality(handle(), quality);
    if (options_.traversal == Traversal::compact)
        rtcSetSceneFlags(handle(), RTC_SCENE_FLAG_COMPACT);

    RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetGeometryBuildQuality(geometry, quality);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               vertices_.data(), 0, sizeof(Vec3f), mesh_.vertices().size());
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               mesh_.triangles().data(), 0, sizeof(Triangle),
                               mesh_.triangles().size());
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(handle(), geometry);
    rtcReleaseGeometry(geometry);
    rtcCommitScene(handle());
    check(device_.get());
}

}  // namespace pluck::bench
