#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include <pluck/error.hpp>

#include "scenes/tables/reading.hpp"

namespace pluck::test {
namespace {

// A quarter turn about x and then one about z, which is a third of a turn about (1, 1, 1).
constexpr Transform third_turn{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}, {1, 2, 3}};

bool is_near_pose(const Transform& a, const Transform& b) {
    return length(a.x - b.x) + length(a.y - b.y) + length(a.z - b.z) < 1e-3 &&
           a.translation == b.translation;
}

struct TableCase {
    std::string text;
    TableOptions options;
    /// Part of a warning or an error.
    std::string message;
};

}  // namespace

TEST_CASE("a pose reads the same in every form") {
    constexpr auto degrees = AngleUnit::degrees, radians = AngleUnit::radians;
    const TableCase forms[] = {
        {"1,2,3,.5,.5,.5,.5"},
        {"x,y,z,roll_deg,pitch_deg,yaw_deg\n1,2,3,90,0,90"},
        {"Yaw [°];Roll (deg);X [mm];Y [mm];Z [mm];tcpPitchDeg\n90;90;1;2;3;0"},
        {"x [m] y [m] z [m] roll [rad] pitch [rad] yaw [rad]\n1 2 3 1.5708 0 1.5708"},
        {"x,y,z,roll,pitch,yaw\nmm,mm,mm,deg,deg,deg\n1,2,3,90,0,90"},
        {"x,y,z,roll,pitch,yaw\n1,2,3,1.5708,0,1.5708", {.angles = radians}},
        {"x,y,z,rx,ry,rz\n1,2,3,90,90,0", {.angles = degrees, .euler = "XYZ"}},
        {"1,2,3,0,90,90", {.angles = degrees, .euler = "ZYZ"}},
        {"1,2,3,90,0,90", {.angles = degrees}},
        {"x,y,z,roll_deg,yaw_deg\n1,2,3,90,90", {}, "the third as 0"},
        {"name,x,y,z,qx,qy,qz,qw\nMean,1,2,3,.5,.5,.5,.5", {}, ":2: the row \"Mean\""},
        {"X,Y,Z,W,P,R\n1,2,3,90,0,90"},
        {"X,Y,Z,A,B,C\n1,2,3,90,0,90", {}, "as KUKA"},
        {"x,y,z,axis_x,axis_y,axis_z,angle_deg\n1,2,3,2,2,2,120"},
        {"x,y,z,rotvec_x,rotvec_y,rotvec_z\n1,2,3,1.2092,1.2092,1.2092"},
        {"x,y,z,rx,ry,rz\n1,2,3,1.2092,1.2092,1.2092", {"ur"}},
        {"r11,r12,r13,r21,r22,r23,r31,r32,r33,px,py,pz\n0,0,1,1,0,0,0,1,0.0001,1,2,3"},
        {"m00,m10,m20,m01,m11,m21,m02,m12,m22,m03,m13,m23\n0,1,0,0,0,1,1,0,0,1,2,3"},
        {"0 0 1 1 1 0 0 2 0 1 0 3", {}, "--columns 3x4"},
        {"7 0 0 1 1 1 0 0 2 0 1 0 3 0 0 0 1", {"_,4x4"}},
        {"0 0 1 1\n1 0 0 2\n\n0 1 0 3\n0 0 0 1\n", {"4x4"}},
        {"0,1,0,0,0,0,1,0,1,0,0,0,1,2,3,1", {"4x4-transposed"}},
        {"# ground truth\n# timestamp tx ty tz qx qy qz qw\n1305031102.17 1 2 3 .5 .5 .5 .5"},
        {"1305031102.17 1 2 3 .5 .5 .5 .5", {}, "--columns tum"},
        {"17,500,map,1,2,3,.5,.5,.5,.5,9,9", {"ros,..."}},
        {"%time,field.header.seq,field.header.frame_id,field.pose.position.x,field.pose.position.y,"
         "field.pose.position.z,field.pose.orientation.x,field.pose.orientation.y,"
         "field.pose.orientation.z,field.pose.orientation.w,field.twist.linear.x\n"
         "1,2,map,1,2,3,.5,.5,.5,.5,4"},
        {",step,link,x,y,z,qx,qy,qz,qw,grip\n0,7,wrist,1,2,3,.5,.5,.5,.5,1", {}, "over \"grip\","},
        {"x,y,z,roll_world_frame,pitch_world_frame,yaw_world_frame\n1,2,3,90,0,90",
         {.angles = degrees}},
        {"x_tag,y_tag,z_tag,qx_tag,qy_tag,qz_tag,qw_tag\n1,2,3,.5,.5,.5,.5"},
        {"force_tool_x,force_tool_y,force_tool_z,force_tool_qx,force_tool_qy,force_tool_qz,force_"
         "tool_qw\n1,2,3,.5,.5,.5,.5"},
        {"pose,time_from_start,t_sim,epoch,frameCount,k,vx,vy,vz,yaw_rate,x,y,z,qx,qy,qz,qw\n0,0,0,"
         "0,0,0,0,0,0,0,1,2,3,.5,.5,.5,.5"},
        {"p_RS_R_x,p_RS_R_y,p_RS_R_z,q_RS_w,q_RS_x,q_RS_y,q_RS_z,b_a_RS_S_x,b_a_RS_S_y,b_a_RS_S_"
         "z\n1,2,3,.5,.5,.5,.5,0,0,0",
         {},
         "passing over"},
        {"# pos quat(wxyz)\n1 2 3 .5 .5 .5 .5", {}, "--columns x,y,z,qx,qy,qz,qw"},
        {"position,,,quaternion wxyz,,,\n1,2,3,.5,.5,.5,.5", {}, "--columns x,y,z,qx,qy,qz,qw"},
        {"X,Y,Z,W,P,R\nMM,MM,MM,RAD,RAD,RAD\n1,2,3,1.5708,0,1.5708"},
        {"X,Y,Z,A (in rad),B (in rad),C (in rad)\n1,2,3,1.5708,0,1.5708", {}, "in radians"},
    };
    for (const auto& [text, options, warning] : forms) {
        INFO(text);
        std::string warnings;
        const std::vector<Transform> poses = table_rows<Transform>(text, options, &warnings);
        CHECK((poses.size() == 1 && is_near_pose(poses[0], third_turn)));
        CHECK((warning.empty() ? warnings.empty() : warnings.find(warning) != warnings.npos));
    }
}

TEST_CASE("a pose's columns are taken by their names, not by their order") {
    const Transform quarter_about_z{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}, {1, 2, 3}};
    const TableCase forms[] = {
        {"tool_x,tool_y,tool_z,tool_qw,tool_qx,tool_qy,tool_qz\n1,2,3,.7071,0,0,.7071"},
        {"#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], "
         "q_RS_z []\n0,1,2,3,.7071,0,0,.7071"},
        {"# pose: x y z qw qx qy qz\n1 2 3 .7071 0 0 .7071"},
        {"RotW,RotX,RotY,RotZ,LocX,LocY,LocZ\n.7071,0,0,.7071,1,2,3"},
        {"a,b,c,d,e,f,g\n1,2,3,.7071,0,0,.7071", {"x,y,z,qw,qx,qy,qz"}},
        {"X,Y,Z,A,B,C\n1,2,3,90,0,0"},
        {"X,Y,Z,A,B,C\n1,2,3,0,0,90", {.euler = "xyz"}},
        {"1,2,3,90,0,0", {"kuka"}},
        {"1,2,3,0,0,90", {"fanuc"}},
        {"x,y,z,yaw_deg\n1,2,3,90"},
        {"# x,y,z,qw,qx,qy,qz\n# unit of x y z is m\n1,2,3,.7071,0,0,.7071"},
    };
    for (const TableCase& form : forms) {
        INFO(form.text);
        CHECK(is_near_pose(table_rows<Transform>(form.text, form.options).at(0), quarter_about_z));
    }
    CHECK(pose_from(std::vector<double>{1, 2, 3, 90, 0, 90}) == third_turn);
    CHECK(pose_from(std::vector<double>{1, 2, 3, 90, 0, 0}, {"kuka"}) == quarter_about_z);
}

TEST_CASE("a column that could change a pose is an error that names it and an option") {
    const TableCase cases[] = {
        {"x,y,z,phi\n1,2,3,0.5", {}, "\"phi\" is not understood"},
        {"x,y,z,turn\n1,2,3,\n1,2,3,90°", {}, ":3: the column \"turn\""},
        {"x,y,z,ori\n1,2,3,\"[0, 0, 1, 0]\"", {}, "--columns"},
        {"x,y,z,q0,q1,q2,q3\n1,2,3,1,0,0,0", {}, "\"q0\", \"q1\""},
        {"x,y,z,angle_step\n1,2,3,1", {}, "\"angle_step\""},
        {"x,y,z,Rx_frame\n1,2,3,1", {}, "\"Rx_frame\""},
        {"1,2,3,1", {"x,y,z,rotation_frame"}, "\"rotation_frame\""},
        {"x,y,z,pose\n1,2,3,\"[0,0,0.7,0.7]\"", {}, "\"pose\""},
        {"x,y,z,turn\n1,2,3,np.float64(1.57)", {}, "\"turn\""},
        {"x,y,z,rot\n1,2,3,pi/2", {}, "\"rot\""},
        {"# p0 p1 p2 q0 q1 q2 q3\n1 2 3 1 0 0 0", {}, "--columns"},
        {"ee_x,ee_y,ee_z,goal_pos_x,goal_pos_y,goal_pos_z\n1,2,3,4,5,6", {}, "--columns"},
        {"x,y,z,yaw_deg,tilt\n1,2,3,0,5", {}, "\"tilt\""},
        {"x,y,z,qx,qy,qz,qw,scale\n1,2,3,0,0,0,1,2", {}, "\"scale\""},
        {"a,b,c,d,e,f,g\n1,2,3,1,0,0,0", {}, ":1: the header \"a,b,c,d,e,f,g\" lacks"},
        {"# x y z w i j k\n1 2 3 1 0 0 0", {}, "\"w\""},
        {"a_x,a_y,a_z,b_x,b_y,b_z\n1,2,3,4,5,6", {}, "two columns for \"a_x\""},
        {"x,y,z,qx,qy,qz\n1,2,3,4,5,6", {}, "no column \"qw\""},
        {"x,y,z,roll,pitch,yaw\n1,2,3,0,0,1", {}, "--angles deg"},
        {"x,y,z,yaw_deg\n1,2,3,1", {.angles = AngleUnit::radians}, "another unit"},
        {"x,y,z,rx,ry,rz\n1,2,3,0,0,1", {}, "--euler"},
        {"x,y,z,rotvec_x,rotvec_y,rotvec_z\n1,2,3,0,0,90", {}, "--angles"},
        {"1,2,3,4,5,6", {}, "--columns"},
        {"1,2,3,4", {"x,y,z"}, "4 fields where the list of --columns has 3"},
        {"1,2,3,4", {"x,y,z,yaww"}, "\"yaww\""},
        {"1,0,0,0,0,1,0,0,0,0,1,0,1,2,3,1", {}, "4x4-transposed"},
        {"2,0,0,0,0,2,0,0,0,0,2,0", {}, ":1: a pose is not rigid"},
        {"1 0 0 0\n0 1 0 0\n", {"3x4"}, "cut off"},
    };
    for (const TableCase& bad : cases) {
        INFO(bad.text);
        CHECK_THROWS_WITH_AS(table_rows<Transform>(bad.text, bad.options),
                             doctest::Contains(bad.message.c_str()), InputError);
    }
}

TEST_CASE("rays come with a direction or an end, and perhaps with limits") {
    const auto is_ray = [](std::string_view text, double t_min, double t_max,
                           const TableOptions& options = {}) {
        const WorldRay ray = table_rows<WorldRay>(text, options).at(0);
        return ray.origin == Vec3d{1, 2, 3} && ray.direction == Vec3d{4, 5, 6} &&
               ray.t_min == t_min && ray.t_max == t_max;
    };
    CHECK(is_ray("1,2,3,4,5,6", 0, INFINITY));
    CHECK(is_ray("Rays from the left hand sensor\n1 2 3 4 5 6", 0, INFINITY));
    CHECK(is_ray("id,beamDirX,beamDirY,beamDirZ,lidar_x,lidar_y,lidar_z,t\n0,4,5,6,1,2,3,9", 0,
                 INFINITY));
    CHECK(is_ray("x,y,z,dx,dy,dz,t_far,tNear\n1,2,3,4,5,6,8,7", 7, 8));
    CHECK(is_ray("1,2,3,7,4,5,6,8", 7, 8, {"ox,oy,oz,tmin,dx,dy,dz,tmax"}));
    CHECK(is_ray("to_x,to_y,to_z,from_x,from_y,from_z\n5,7,9,1,2,3", 0, 1));
    CHECK(is_ray("x1,y1,z1,x2,y2,z2\n1,2,3,5,7,9", 0, 1));
    for (const char* text : {"ox,oy,oz,dx,dy,dz,range\n1,2,3,4,5,6,7", "x,y,z,u,v,w\n1,2,3,4,5,6",
                             "a b c d e f\n1 2 3 4 5 6",
                             "x,y,z,target_x,target_y,target_z\n1,2,3,4,5,6", "1,2,3,4,5,6,7,8"}) {
        CHECK_THROWS_WITH_AS(table_rows<WorldRay>(text), doctest::Contains("--columns"),
                             InputError);
    }
}

}  // namespace pluck::test
